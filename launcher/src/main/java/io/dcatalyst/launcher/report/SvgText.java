package io.dcatalyst.launcher.report;

import java.util.ArrayList;
import java.util.List;

/** Measures and wraps text for an SVG image, which does neither itself. */
final class SvgText {
  static final int FONT = 13;
  private static final int MOST_LINES = 4;

  private SvgText() {}

  /** Breaks after a space or a sign where it can. What is too long keeps its end: the level. */
  static List<String> wrap(String name, int room) {
    List<String> lines = new ArrayList<>();
    String rest = name;
    while (width(rest) > room) {
      if (lines.size() == MOST_LINES - 1) {
        String reversed = new StringBuilder(rest).reverse().toString();
        rest = "…" + rest.substring(rest.length() - fitting(reversed, room - FONT));
        break;
      }
      int most = fitting(rest, room);
      int cut = most;
      while (cut > most / 2 && " :_.,/-".indexOf(rest.charAt(cut - 1)) < 0) {
        cut--;
      }
      cut = cut > most / 2 ? cut : most;
      lines.add(rest.substring(0, cut));
      rest = rest.substring(cut);
    }
    lines.add(rest);
    return lines;
  }

  /** The length of the longest start of a text that fits. */
  private static int fitting(String text, int room) {
    int length = 0;
    double used = 0;
    while (length < text.length() && (used += advance(text.codePointAt(length))) <= room) {
      length = text.offsetByCodePoints(length, 1);
    }
    return length;
  }

  static int width(String text) {
    return (int) Math.ceil(text.codePoints().mapToDouble(SvgText::advance).sum());
  }

  /** These err on the wide side of Helvetica. */
  private static double advance(int character) {
    if (character > 0x2300 || "mwMW@%".indexOf(character) >= 0) {
      return FONT;
    }
    if (" .,:;()`ijlftrI".indexOf(character) >= 0) {
      return 0.38 * FONT;
    }
    return (Character.isUpperCase(character) ? 0.8 : 0.6) * FONT;
  }
}
