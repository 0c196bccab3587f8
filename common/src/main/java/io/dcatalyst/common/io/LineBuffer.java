package io.dcatalyst.common.io;

import io.dcatalyst.common.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/**
 * Cuts a stream into stretches of whole lines, for parsers that work on bytes. A stretch always
 * ends in CR or LF and never between the two, so a parser needs no other test for its end.
 */
public final class LineBuffer {
  private static final int FIRST_BYTES = 1 << 16;

  /** Room after the text for a missing last line end, and for loading several digits at once. */
  private static final int SLACK = 1 + Digits.WIDTH;

  private final InputStream in;
  private final int maxLineBytes;
  private byte[] bytes;
  private int filled;
  private int end;
  private boolean exhausted;

  /** The next line is longer than the limit. */
  public static final class LineTooLongException extends IOException {
    private static final long serialVersionUID = 1L;

    LineTooLongException(String problem) {
      super(problem);
    }

    public InputException at(Object file, long line, String wayOut) {
      return FileErrors.atLine(file, line, getMessage() + "; " + wayOut);
    }
  }

  public LineBuffer(InputStream in, int maxLineBytes) {
    this.in = in;
    this.maxLineBytes = maxLineBytes;
    bytes = new byte[Math.min(FIRST_BYTES, maxLineBytes + 2) + SLACK];
  }

  /** Holds the stretch, from position 0. It may be another array after {@link #advance}. */
  public byte[] bytes() {
    return bytes;
  }

  public int end() {
    return end;
  }

  /** Moves to the next stretch, if there is one. */
  public boolean advance() throws IOException {
    return advanceFrom(end);
  }

  /**
   * Moves to a stretch that starts at this position of the present one and goes further, for a
   * record of several lines. The limit then holds for them together.
   */
  public boolean advanceFrom(int position) throws IOException {
    System.arraycopy(bytes, position, bytes, 0, filled - position);
    filled -= position;
    end = 0;
    while (end == 0 && !exhausted) {
      if (filled == bytes.length - SLACK) {
        grow();
      }
      int searched = Math.max(0, filled - 1);
      int count = in.read(bytes, filled, Math.min(FIRST_BYTES, bytes.length - SLACK - filled));
      if (count < 0) {
        exhausted = true;
        if (filled > 0) {
          bytes[filled++] = '\n';
        }
        end = filled;
      } else {
        filled += count;
        end = afterLastLineEnd(searched);
      }
    }
    return end > 0;
  }

  private int afterLastLineEnd(int from) {
    for (int i = filled - 1; i >= from; i--) {
      if (bytes[i] == '\n' || (bytes[i] == '\r' && i < filled - 1)) {
        return i + 1;
      }
    }
    return 0;
  }

  private void grow() throws LineTooLongException {
    // A CR at the end waits for one more byte, hence 2.
    int most = maxLineBytes + 2;
    if (filled >= most) {
      throw new LineTooLongException("the line is longer than " + limit());
    }
    try {
      bytes = Arrays.copyOf(bytes, (filled >= maxLineBytes / 2 ? most : 2 * filled) + SLACK);
    } catch (OutOfMemoryError e) {
      throw new LineTooLongException(
          "the line is too long for this heap, and may be over " + limit());
    }
  }

  private String limit() {
    int kib = maxLineBytes >> 10;
    return "the limit of " + (kib >= 1024 ? (kib >> 10) + " MiB" : kib + " KiB");
  }

  /** Whether a line end or a comment begins with this byte. */
  public static boolean endsContent(byte c) {
    return c == '\n' || c == '\r' || c == '#';
  }

  /** The position of the CR or LF that ends the line in which {@code position} lies. */
  static int lineEnd(byte[] text, int position) {
    int i = position;
    while (text[i] != '\n' && text[i] != '\r') {
      i++;
    }
    return i;
  }

  /** Skips the rest of a line; {@code file} and {@code line} are for messages. */
  public int nextLine(int position, String file, long line) {
    if (bytes[position] == '#') {
      Comments.check(bytes, position, file, line);
    }
    int last = lineEnd(bytes, position);
    boolean crlf = bytes[last] == '\r' && last + 1 < end && bytes[last + 1] == '\n';
    return last + (crlf ? 2 : 1);
  }
}
