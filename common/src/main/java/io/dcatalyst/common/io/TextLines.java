package io.dcatalyst.common.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dcatalyst.common.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The lines of a text that say something, as words: no blank lines and no {@code #} comments. */
public final class TextLines {
  private final String name;
  private final LineBuffer buffer;
  private final String separators;
  private int lineStart;
  private int position;
  private long line;

  /**
   * Reads decoded text, as from {@link TextInput}.
   *
   * @param separators what parts words besides white space
   */
  public TextLines(String name, InputStream text, int maxLineBytes, String separators) {
    this.name = name;
    this.buffer = new LineBuffer(text, maxLineBytes);
    this.separators = separators;
  }

  /** At least one word, or null at the end. */
  public @Nullable List<String> next() throws IOException {
    while (position < buffer.end() || advance()) {
      line++;
      lineStart = position;
      byte[] text = buffer.bytes();
      int end = position;
      while (!LineBuffer.endsContent(text[end])) {
        end++;
      }
      List<String> words = split(new String(text, position, end - position, UTF_8));
      position = buffer.nextLine(end, name, line);
      if (!words.isEmpty()) {
        return words;
      }
    }
    return null;
  }

  /** Skips lines that repeat the one last returned, byte for byte. It may stop before the last. */
  public int skipRepeats(int most) {
    byte[] text = buffer.bytes();
    int length = position - lineStart;
    int end = buffer.end();
    int differs = Arrays.mismatch(text, lineStart, end - length, text, position, end);
    // A line that ends in CR could also be the start of one that ends in CR LF.
    int repeats =
        text[position - 1] == '\r'
            ? 0
            : Math.min(most, (differs < 0 ? end - position : differs) / length);
    lineStart += repeats * length;
    position += repeats * length;
    line += repeats;
    return repeats;
  }

  /** An error in the line last returned. */
  public InputException error(String problem) {
    return FileErrors.atLine(name, line, problem);
  }

  private boolean advance() throws IOException {
    position = 0;
    try {
      return buffer.advance();
    } catch (LineBuffer.LineTooLongException e) {
      throw e.at(name, line + 1, "is this the right file?");
    }
  }

  private List<String> split(String text) {
    int end = text.length();
    List<String> words = new ArrayList<>();
    int start = 0;
    for (int i = 0; i <= end; i++) {
      if (i == end || isSeparator(text.charAt(i))) {
        if (i > start) {
          words.add(text.substring(start, i));
        }
        start = i + 1;
      }
    }
    return words;
  }

  private boolean isSeparator(char c) {
    return isBlank(c) || separators.indexOf(c) >= 0;
  }

  /** White space, with the no-break kinds, stray byte-order marks and DOS's end-of-file mark. */
  private static boolean isBlank(char c) {
    return Character.isWhitespace(c)
        || Character.isSpaceChar(c)
        || c == 0xFEFF
        || c == 0x200B
        || c == 0x1A;
  }
}
