package io.dcatalyst.tables.csv;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.Arrays;

/** Keeps the start of a stream as far as it has been looked at, so that a pipe can be tried out. */
final class Head {
  private final InputStream source;
  private byte[] kept = new byte[1 << 16];
  private int length;

  Head(InputStream source) {
    this.source = source;
  }

  /** Reads from the start. The caller bounds the memory, by how far it reads. */
  InputStream look() {
    return new InputStream() {
      private int position;

      @Override
      public int read(byte[] into, int offset, int count) throws IOException {
        if (position == length && !extend()) {
          return -1;
        }
        int taken = Math.min(count, length - position);
        System.arraycopy(kept, position, into, offset, taken);
        position += taken;
        return taken;
      }

      @Override
      public int read() throws IOException {
        return position == length && !extend() ? -1 : kept[position++] & 0xff;
      }
    };
  }

  private boolean extend() throws IOException {
    if (length == kept.length) {
      kept = Arrays.copyOf(kept, length + length / 2);
    }
    int count = source.readNBytes(kept, length, Math.min(1 << 16, kept.length - length));
    length += count;
    return count > 0;
  }

  /** The whole stream, once. */
  InputStream whole() {
    return new SequenceInputStream(new ByteArrayInputStream(kept, 0, length), source);
  }
}
