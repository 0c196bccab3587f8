package io.dcatalyst.launcher.cli;

import java.io.PrintWriter;
import java.util.List;

/** Prints rows of text in aligned columns. */
final class Columns {
  private Columns() {}

  static void print(List<List<String>> rows, PrintWriter out) {
    int[] widths = new int[rows.get(0).size()];
    for (List<String> row : rows) {
      for (int column = 0; column < widths.length; column++) {
        widths[column] = Math.max(widths[column], row.get(column).length());
      }
    }
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int column = 0; column < widths.length; column++) {
        line.append(row.get(column))
            .append(" ".repeat(widths[column] + 2 - row.get(column).length()));
      }
      out.println(line.toString().stripTrailing());
    }
    out.flush();
  }
}
