package io.dcatalyst.common.table;

import java.text.Normalizer;

/** What a cell's text means whatever its column. */
public final class CellText {
  private static final char FIRST_COMBINING_MARK = 0x300;
  private static final char DOS_END_OF_FILE = 0x1A;

  private CellText() {}

  /** Without outer spaces and padding, and with accents composed, so that equal text is equal. */
  public static String tidy(String text) {
    int from = 0;
    int to = text.length();
    while (from < to && isPadding(text.charAt(from))) {
      from++;
    }
    while (from < to && isPadding(text.charAt(to - 1))) {
      to--;
    }
    String inner = text.substring(from, to);
    for (int i = 0; i < inner.length(); i++) {
      if (inner.charAt(i) >= FIRST_COMBINING_MARK) {
        return Normalizer.normalize(inner, Normalizer.Form.NFC);
      }
    }
    return inner;
  }

  private static boolean isPadding(char c) {
    return c <= ' '
        ? c == 0 || c == DOS_END_OF_FILE || Character.isWhitespace(c)
        : c >= 0xA0 && (Character.isSpaceChar(c) || c == 0xFEFF || c == 0x200B);
  }

  /** Whether tidy text stands for a missing value. */
  public static boolean isMissing(String text) {
    return switch (text) {
      case "", "NA", "N/A", "n/a", "NaN", "nan", "null", "NULL", "?", "#N/A", "<NA>", "\\N" -> true;
      default -> false;
    };
  }

  /** Whether tidy text is a number with either decimal mark. */
  public static boolean isNumber(String text) {
    return NumberText.of(text) != null;
  }

  /** Whether tidy text is a date, be its day and month ambiguous or not. */
  public static boolean isDate(String text) {
    return DateText.of(text) != null;
  }

  static boolean isBoolean(String text) {
    return text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false");
  }
}
