package io.dcatalyst.tables.parquet;

import io.airlift.compress.Decompressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.lzo.LzoDecompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import io.airlift.compress.zstd.ZstdDecompressor;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.format.CompressionCodec;
import org.brotli.dec.BrotliInputStream;

/** Unpacks a page, in plain Java. */
final class Codecs {
  private static final int FRAME_HEADER_BYTES = 2 * Integer.BYTES;

  private Codecs() {}

  static byte[] unpack(CompressionCodec codec, byte[] packed, int size) throws IOException {
    if (size == 0) {
      return new byte[0];
    }
    return switch (codec) {
      case UNCOMPRESSED -> packed;
      case SNAPPY -> block(new SnappyDecompressor(), packed, size);
      case ZSTD -> block(new ZstdDecompressor(), packed, size);
      case LZ4_RAW -> block(new Lz4Decompressor(), packed, size);
      case LZ4 -> framesOrBlock(new Lz4Decompressor(), packed, size);
      case LZO -> framesOrBlock(new LzoDecompressor(), packed, size);
      case GZIP -> stream(new GZIPInputStream(new ByteArrayInputStream(packed)), size);
      case BROTLI -> stream(new BrotliInputStream(new ByteArrayInputStream(packed)), size);
    };
  }

  private static byte[] block(Decompressor codec, byte[] packed, int size) throws IOException {
    byte[] page = new byte[size];
    check(codec.decompress(packed, 0, packed.length, page, 0, size), size);
    return page;
  }

  /** Hadoop puts both lengths before each block. Other writers use the same name for a bare one. */
  private static byte[] framesOrBlock(Decompressor codec, byte[] packed, int size)
      throws IOException {
    if (!isFramed(ByteBuffer.wrap(packed), size)) {
      return block(codec, packed, size);
    }
    byte[] page = new byte[size];
    ByteBuffer frames = ByteBuffer.wrap(packed);
    for (int filled = 0; filled < size; ) {
      int unpacked = frames.getInt();
      int length = frames.getInt();
      check(codec.decompress(packed, frames.position(), length, page, filled, unpacked), unpacked);
      frames.position(frames.position() + length);
      filled += unpacked;
    }
    return page;
  }

  private static boolean isFramed(ByteBuffer frames, int size) {
    long total = 0;
    while (frames.remaining() >= FRAME_HEADER_BYTES) {
      total += Integer.toUnsignedLong(frames.getInt());
      int length = frames.getInt();
      if (length < 0 || length > frames.remaining()) {
        return false;
      }
      frames.position(frames.position() + length);
    }
    return total == size && !frames.hasRemaining();
  }

  private static byte[] stream(InputStream unpacked, int size) throws IOException {
    try (unpacked) {
      byte[] page = unpacked.readNBytes(size + 1);
      check(page.length, size);
      return page;
    }
  }

  private static void check(int size, int declared) throws IOException {
    if (size != declared) {
      throw new IOException("a page is damaged, as it does not unpack to its declared size");
    }
  }
}
