package io.dcatalyst.common.formula;

import io.dcatalyst.common.InputException;

/** What the user wrote, for messages that point into it. */
record FormulaText(String text) {
  /** So many characters are shown on either side of a mistake. */
  private static final int CONTEXT = 45;

  InputException mistake(int at, String problem) {
    int from = Math.max(0, at - CONTEXT);
    int to = Math.min(text.length(), at + CONTEXT);
    String before = (from > 0 ? "..." : "") + text.substring(from, at);
    String shown = before + text.substring(at, to) + (to < text.length() ? "..." : "");
    return new InputException(
        "--formula, at character "
            + (at + 1)
            + ": "
            + problem
            + "\n  "
            + shown.replaceAll("\\p{Cc}", " ")
            + "\n  "
            + " ".repeat(before.codePointCount(0, before.length()))
            + "^");
  }
}
