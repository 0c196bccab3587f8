package io.dcatalyst.tables.csv;

import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.ArrayList;
import java.util.List;

/** Keeps the start of a stream as far as it has been looked at, so that a pipe can be tried out. */
final class Head {
  private static final int PIECE_BYTES = 1 << 16;

  private final InputStream source;
  private final List<byte[]> pieces = new ArrayList<>();

  Head(InputStream source) {
    this.source = source;
  }

  /** Reads from the start. The caller bounds the memory, by how far it reads. */
  InputStream look() {
    return new Replay(true);
  }

  /** The whole stream, once. */
  InputStream whole() {
    return new SequenceInputStream(new Replay(false), source);
  }

  private final class Replay extends InputStream {
    private final boolean readsOn;
    private int piece;
    private int position;

    Replay(boolean readsOn) {
      this.readsOn = readsOn;
    }

    @Override
    public int read(byte[] into, int offset, int count) throws IOException {
      if (piece == pieces.size()) {
        byte[] more = readsOn ? source.readNBytes(PIECE_BYTES) : new byte[0];
        if (more.length == 0) {
          return -1;
        }
        pieces.add(more);
      }
      byte[] bytes = pieces.get(piece);
      int taken = Math.min(count, bytes.length - position);
      System.arraycopy(bytes, position, into, offset, taken);
      position += taken;
      if (position == bytes.length) {
        piece++;
        position = 0;
      }
      return taken;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }
  }
}
