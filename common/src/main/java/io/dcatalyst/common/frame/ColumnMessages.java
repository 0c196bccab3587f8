package io.dcatalyst.common.frame;

import static java.util.stream.Collectors.joining;

import com.google.common.base.Ascii;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.io.FileErrors;
import io.dcatalyst.common.table.ColumnNames;
import io.dcatalyst.common.table.Table;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Column names in messages. */
public final class ColumnMessages {
  private static final int MOST_LISTED = 60;
  private static final int MOST_COMPARED = 100;

  private ColumnMessages() {}

  public static String list(List<String> names) {
    String listed = names.stream().limit(MOST_LISTED).map(FileErrors::quote).collect(joining(", "));
    return names.size() > MOST_LISTED
        ? listed + " and " + (names.size() - MOST_LISTED) + " more"
        : listed;
  }

  public static InputException absent(String table, String name, List<String> columns) {
    return absent(table, name, columns, "");
  }

  private static InputException absent(
      String table, String name, List<String> columns, String end) {
    return InputException.aboutColumns(
        table
            + " has no column "
            + FileErrors.quote(name)
            + nearest(name, columns)
                .map(near -> "; did you mean " + FileErrors.quote(near) + "? Its")
                .orElse("; its")
            + " columns are "
            + list(columns)
            + end);
  }

  /** The table's own spelling of a column that it must have. */
  public static String require(Table table, String name) {
    return table
        .find(name)
        .orElseThrow(() -> absent(table.name(), name, table.columns(), table.elsewhere()));
  }

  public static InputException noTarget(Table table) {
    return InputException.aboutColumns(
        table.name()
            + " is a table, so name the column to predict with --target COLUMN; its columns are "
            + list(table.columns())
            + table.elsewhere());
  }

  /** The column that a name is likely a slip for. */
  public static Optional<String> nearest(String name, List<String> columns) {
    return columns.stream()
        .min(Comparator.comparingInt(column -> edits(name, column)))
        .filter(column -> edits(name, column) <= (name.length() + 1) / 2);
  }

  /** Levenshtein's distance. */
  private static int edits(String one, String other) {
    String from = Ascii.truncate(ColumnNames.key(one), MOST_COMPARED, "");
    String to = Ascii.truncate(ColumnNames.key(other), MOST_COMPARED, "");
    int[] costs = IntStream.rangeClosed(0, to.length()).toArray();
    for (int i = 0; i < from.length(); i++) {
      int diagonal = costs[0]++;
      for (int j = 0; j < to.length(); j++) {
        int replaced = diagonal + (from.charAt(i) == to.charAt(j) ? 0 : 1);
        diagonal = costs[j + 1];
        costs[j + 1] = Math.min(replaced, 1 + Math.min(costs[j], diagonal));
      }
    }
    return costs[to.length()];
  }
}
