package io.dcatalyst.common.io;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import java.util.zip.InflaterInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.tukaani.xz.MemoryLimitException;
import org.tukaani.xz.XZInputStream;

/** All members of a compressed stream, one after another, with failures put in plain words. */
final class Unpacking extends BulkInputStream {
  private final Compression kind;
  private final InputStream unpacked;

  Unpacking(Compression kind, InputStream packed) throws IOException {
    this.kind = kind;
    InputStream in = new BufferedInputStream(packed, 1 << 16);
    int halfHeapKib = (int) Math.min(Runtime.getRuntime().maxMemory() / 2048, Integer.MAX_VALUE);
    try {
      unpacked =
          switch (kind) {
            case GZIP ->
                GzipCompressorInputStream.builder()
                    .setInputStream(in)
                    .setDecompressConcatenated(true)
                    .get();
            case ZLIB -> new InflaterInputStream(in);
            case BZIP2 -> new BZip2CompressorInputStream(in, true);
            case XZ -> new XZInputStream(in, halfHeapKib);
          };
    } catch (IOException | RuntimeException e) {
      throw explain(kind, e);
    }
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    try {
      return unpacked.read(into, offset, length);
    } catch (IOException | RuntimeException e) {
      // The libraries let some kinds of damage out as unchecked exceptions.
      throw explain(kind, e);
    }
  }

  private static IOException explain(Compression kind, Exception e) {
    if (e instanceof MemoryLimitException limit) {
      return new IOException(
          "unpacking it takes "
              + limit.getMemoryNeeded() / 1024
              + " MiB, over half of the heap; unpack it first with xz -d",
          e);
    }
    return new IOException(
        "the " + kind.name().toLowerCase(Locale.ROOT) + " archive is cut off or damaged", e);
  }

  @Override
  public void close() throws IOException {
    unpacked.close();
  }
}
