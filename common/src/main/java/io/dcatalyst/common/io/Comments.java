package io.dcatalyst.common.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.dcatalyst.common.InputException;
import java.util.List;

/** Tells comments from a spreadsheet's error values, which also start with {@code #}. */
final class Comments {
  private static final List<String> ERROR_VALUES =
      List.of("#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!");

  private Comments() {}

  /**
   * Checks the comment that starts at {@code position} of a {@link LineBuffer}.
   *
   * @throws InputException if skipping it would silently drop data
   */
  static void check(byte[] text, int position, String file, long line) {
    if (text[position + 1] < 'D' || text[position + 1] > 'V') {
      return;
    }
    int length = Math.min(8, LineBuffer.lineEnd(text, position) - position);
    String start = new String(text, position, length, ISO_8859_1);
    for (String value : ERROR_VALUES) {
      if (start.startsWith(value)) {
        throw FileErrors.atLine(
            file,
            line,
            value
                + " is a spreadsheet's error value; fix the cell, or put a space after # to make it a comment");
      }
    }
  }
}
