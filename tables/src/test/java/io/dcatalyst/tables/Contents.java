package io.dcatalyst.tables;

import io.dcatalyst.common.table.Cells;
import io.dcatalyst.common.table.Days;
import io.dcatalyst.common.table.Table;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/**
 * A whole table, for tests to compare.
 *
 * @param rows the header first, with bars between cells; text is in quotes, and a missing cell is _
 */
record Contents(List<String> rows, List<Long> lines, String notes) {
  static Contents of(Path file) {
    return of(Source.of(file).openTable(null, null));
  }

  /** Closes the table. */
  static Contents of(Table table) {
    try (table) {
      List<String> rows = new ArrayList<>(List.of(String.join("|", table.columns())));
      List<Long> lines = new ArrayList<>();
      table.read(
          table.columns(),
          List.of(),
          batch -> {
            for (int row = 0; row < batch.rows(); row++) {
              StringJoiner cells = new StringJoiner("|");
              for (int column = 0; column < table.columns().size(); column++) {
                cells.add(describe(batch.values(column), row));
              }
              rows.add(cells.toString());
              lines.add(batch.line(row));
            }
          });
      return new Contents(rows, lines, String.join("\n", table.notes()));
    }
  }

  private static String describe(Cells cells, int row) {
    return switch (cells.kind(row)) {
      case MISSING -> "_";
      case NUMBER, DOT -> cells.text(row);
      case DATE -> Days.format(cells.days(row));
      case BOOLEAN -> String.valueOf(cells.number(row) == 1);
      case TEXT -> "'" + cells.text(row) + "'";
    };
  }

  /** The rows of these columns as written. */
  static List<List<String>> asWritten(Table table, List<String> columns) {
    List<List<String>> rows = new ArrayList<>();
    table.read(
        List.of(),
        columns,
        batch -> {
          for (int row = 0; row < batch.rows(); row++) {
            List<String> cells = new ArrayList<>();
            for (int column = 0; column < columns.size(); column++) {
              cells.add(batch.text(column, row));
            }
            rows.add(cells);
          }
        });
    return rows;
  }
}
