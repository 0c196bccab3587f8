package io.dcatalyst.tables.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Utf8;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Turns cells into strings. Levels come again and again, so it remembers the short ones. */
final class Decoder {
  private static final int SLOTS = 1 << 13;
  private static final int LONGEST_REMEMBERED = 64;

  private record Known(byte[] bytes, String text) {}

  private final @Nullable Known[] known = new Known[SLOTS];
  private final CodePage codePage;
  private final Consumer<String> onGuess;

  /** Tells {@code onGuess} the cells that were not read as UTF-8. */
  Decoder(CodePage codePage, Consumer<String> onGuess) {
    this.codePage = codePage;
    this.onGuess = onGuess;
  }

  String decode(byte[] bytes, int from, int to) {
    if (to - from > LONGEST_REMEMBERED) {
      return decodeAnew(bytes, from, to);
    }
    int hash = 0;
    for (int i = from; i < to; i++) {
      hash = 31 * hash + bytes[i];
    }
    int slot = (hash ^ (hash >>> 13)) & (SLOTS - 1);
    Known cell = known[slot];
    if (cell == null || !Arrays.equals(cell.bytes(), 0, cell.bytes().length, bytes, from, to)) {
      cell = new Known(Arrays.copyOfRange(bytes, from, to), decodeAnew(bytes, from, to));
      known[slot] = cell;
    }
    return cell.text();
  }

  private String decodeAnew(byte[] bytes, int from, int to) {
    String text = new String(bytes, from, to - from, UTF_8);
    boolean isAscii = text.length() == to - from && text.indexOf(0xFFFD) < 0;
    if (isAscii || (codePage.allowsUtf8() && Utf8.isWellFormed(bytes, from, to - from))) {
      return text;
    }
    text = codePage.decode(bytes, from, to);
    onGuess.accept(text);
    return text;
  }
}
