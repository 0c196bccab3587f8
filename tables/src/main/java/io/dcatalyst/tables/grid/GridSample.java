package io.dcatalyst.tables.grid;

import com.google.common.collect.Sets;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** The first rows of a grid that are not blank, from which its layout is judged. */
public final class GridSample {
  private static final int MOST_ROWS = 1000;
  private static final int FEWEST_ROWS = 20;
  private static final int MOST_CELLS = 20_000;
  private static final int MOST_CHARACTERS = 2 << 20;

  /** So many rows tell what a column holds. */
  private static final int TYPICAL_ROWS = 40;

  private final List<GridRow> rows = new ArrayList<>();
  private final boolean isText;
  private final int width;
  private final boolean[] holdsValues;

  /** {@code isText} is for CSV, whose rows have one size. A sheet leaves out empty cells. */
  public GridSample(RowCursor cursor, boolean isText) throws IOException {
    this.isText = isText;
    long cells = 0;
    long characters = 0;
    while (rows.size() < MOST_ROWS
        && (cells < MOST_CELLS || rows.size() < FEWEST_ROWS)
        && characters < MOST_CHARACTERS) {
      GridRow row = cursor.next();
      if (row == null) {
        break;
      }
      characters += row.length();
      if (row.nextFilled(0) < row.size()) {
        rows.add(row.copy());
        cells += row.size();
      }
    }
    List<Integer> sizes = rows.stream().map(GridRow::size).toList();
    width = isText ? usualSize(sizes) : sizes.stream().reduce(0, Math::max);
    holdsValues = new boolean[width];
    List<GridRow> typical =
        rows.subList(Math.max(rows.size() / 2, rows.size() - TYPICAL_ROWS), rows.size());
    // A remark under a short table has no say.
    Set<GridRow> full = Sets.newIdentityHashSet();
    typical.stream()
        .filter(row -> lacking(row) == 0 && row.filled() >= Math.min(2, width))
        .forEach(full::add);
    for (int field = 0; field < width; field++) {
      int balance = 0;
      int values = 0;
      for (GridRow row : typical) {
        values += row.isValue(field) ? 1 : 0;
        balance += row.isValue(field) ? 1 : full.contains(row) && row.isWords(field) ? -1 : 0;
      }
      holdsValues[field] = values > 0 && balance >= 0;
    }
  }

  /** The size of the rows that hold most of the cells, or 0 if there are none. */
  public static int usualSize(List<Integer> sizes) {
    Map<Integer, Long> cells = new TreeMap<>();
    sizes.forEach(size -> cells.merge(size, (long) size, Long::sum));
    return cells.entrySet().stream()
        .max(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .orElse(0);
  }

  public boolean isEmpty() {
    return rows.isEmpty();
  }

  boolean isText() {
    return isText;
  }

  /** By how many cells the row is too short. */
  int lacking(GridRow row) {
    return isText ? Math.max(0, width - row.size()) : 0;
  }

  List<GridRow> rows() {
    return rows;
  }

  /** The usual size of a row. */
  int width() {
    return width;
  }

  /** Whether a column is mostly numbers or dates. */
  boolean holdsValues(int field) {
    return field < width && holdsValues[field];
  }
}
