package io.dcatalyst.tables.xlsx;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;

/** The bytes of a zip entry, held to its declared size and checksum, which the JDK does not do. */
final class Unzipped extends CheckedInputStream {
  /** The XML parser holds a whole tag or comment in memory. */
  private static final int MOST_TOKEN_BYTES = 4 << 20;

  private final ZipEntry entry;
  private long count;
  private long tokenStart;

  Unzipped(InputStream in, ZipEntry entry) {
    super(in, new CRC32());
    this.entry = entry;
  }

  void startToken() {
    tokenStart = count;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    int read;
    try {
      read = super.read(into, offset, length);
    } catch (ZipException | EOFException e) {
      throw new IOException("the workbook is damaged: it cannot be unpacked", e);
    }
    count += Math.max(read, 0);
    if (count > entry.getSize()) {
      throw new IOException("the workbook unpacks to more than its declared size, the limit");
    }
    if (read < 0 && getChecksum().getValue() != entry.getCrc()) {
      throw new IOException("the workbook is damaged, as its checksum shows");
    }
    if (count - tokenStart > MOST_TOKEN_BYTES) {
      throw new IOException("a piece of the workbook's XML is longer than the limit of 4 MiB");
    }
    return read;
  }
}
