package io.dcatalyst.tables;

import io.airlift.compress.zstd.ZstdInputStream;
import io.dcatalyst.common.io.TextInput;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;

/** The two ways to pack a table that {@link TextInput} does not undo. */
final class Packing {
  private static final String ZSTD_MAGIC = "(\265/\375";
  private static final int NAMES_BYTES = 512;

  private Packing() {}

  /** As {@link TextInput#decode}. */
  static InputStream decode(Lookahead raw) throws IOException {
    if (raw.start(ZSTD_MAGIC.length()).equals(ZSTD_MAGIC)) {
      return TextInput.decode(Zstd.unpack(raw));
    }
    return TextInput.decode(isZippedText(raw) ? zip(raw) : raw);
  }

  /** A zip archive starts with the name of its first file. */
  static boolean isZippedText(Lookahead raw) throws IOException {
    String start = raw.start(NAMES_BYTES).toLowerCase(Locale.ROOT);
    return start.startsWith("pk\3\4")
        && !start.contains(".xml")
        && (start.contains(".csv") || start.contains(".tsv") || start.contains(".txt"));
  }

  /** A class of its own, so that other runs do not load the library. */
  private static final class Zstd {
    static InputStream unpack(InputStream packed) {
      return new FilterInputStream(new ZstdInputStream(packed)) {
        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
          try {
            return super.read(into, offset, length);
          } catch (IOException | RuntimeException e) {
            throw new IOException("the zstd archive is cut off or damaged", e);
          }
        }
      };
    }
  }

  /** The one file in a zip archive. */
  private static InputStream zip(InputStream packed) throws IOException {
    ZipInputStream zip = new ZipInputStream(packed, StandardCharsets.ISO_8859_1);
    hasNextFile(zip);
    return new FilterInputStream(zip) {
      @Override
      public int read(byte[] into, int offset, int length) throws IOException {
        int count = super.read(into, offset, length);
        if (count < 0 && hasNextFile(zip)) {
          throw new IOException("the zip archive holds several files; unpack it, and name one");
        }
        return count;
      }
    };
  }

  private static boolean hasNextFile(ZipInputStream zip) throws IOException {
    try {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        if (!entry.isDirectory() && !entry.getName().startsWith("__MACOSX/")) {
          return true;
        }
      }
      return false;
    } catch (IllegalArgumentException e) {
      throw new IOException("the zip archive is damaged", e);
    }
  }
}
