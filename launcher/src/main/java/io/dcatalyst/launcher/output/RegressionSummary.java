package io.dcatalyst.launcher.output;

import static java.util.stream.Collectors.joining;

import com.google.common.base.Strings;
import io.dcatalyst.launcher.regression.RegressionTable;
import io.dcatalyst.launcher.regression.TableText;
import java.util.ArrayList;
import java.util.List;

/** A regression's table for the terminal. */
final class RegressionSummary {
  /** A longer name gets a line of its own, so that it pushes no numbers off the screen. */
  private static final int WIDEST_NAME = 36;

  private RegressionSummary() {}

  static List<String> lines(RegressionTable table) {
    List<List<String>> cells = TableText.cells(table);
    int[] widths = new int[cells.get(0).size()];
    for (List<String> row : cells) {
      for (int c = 0; c < widths.length; c++) {
        int length = row.get(c).length();
        widths[c] = Math.max(widths[c], c == 0 && length > WIDEST_NAME ? 0 : length);
      }
    }
    List<String> lines = new ArrayList<>(List.of(table.title(), ""));
    for (List<String> row : cells) {
      String name = row.get(0);
      if (name.length() > WIDEST_NAME) {
        lines.add(name);
        name = "";
      }
      StringBuilder line = new StringBuilder(Strings.padEnd(name, widths[0], ' '));
      for (int c = 1; c < widths.length; c++) {
        line.append(Strings.padStart(row.get(c), widths[c] + 2, ' '));
      }
      lines.add(line.toString().stripTrailing());
    }
    lines.add("");
    String statistics =
        TableText.statistics(table).entrySet().stream()
            .map(entry -> entry.getKey() + " " + entry.getValue())
            .collect(joining(", "));
    if (!statistics.isEmpty()) {
      lines.addAll(List.of(statistics, ""));
    }
    TableText.siteKey(table).ifPresent(key -> lines.addAll(List.of(key, "")));
    return lines;
  }
}
