package io.dcatalyst.common.table;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Gathers the rows that a format's reader finds into batches of bounded size. */
public final class BatchWriter {
  private static final int MOST_ROWS = 4000;
  private static final int MOST_CELLS = 100_000;
  private static final int MOST_CHARACTERS = 4 << 20;

  private final Table table;
  private final Consumer<Batch> sink;
  private final long[] lines;
  private final Cells[] values;
  private final String[][] texts;
  private final ColumnWriter[] columns;
  private int row = -1;
  private long characters;

  BatchWriter(Table table, int[] valuePositions, int[] textPositions, Consumer<Batch> sink) {
    this.table = table;
    this.sink = sink;
    int width = Math.max(1, valuePositions.length + textPositions.length);
    lines = new long[Math.max(1, Math.min(MOST_ROWS, MOST_CELLS / width))];
    Map<Integer, Cells> cellsAt = new TreeMap<>();
    Map<Integer, String[]> textsAt = new TreeMap<>();
    values =
        Arrays.stream(valuePositions)
            .mapToObj(at -> cellsAt.computeIfAbsent(at, p -> new Cells(table.notation(p), lines)))
            .toArray(Cells[]::new);
    texts =
        Arrays.stream(textPositions)
            .mapToObj(at -> textsAt.computeIfAbsent(at, p -> new String[lines.length]))
            .toArray(String[][]::new);
    columns =
        IntStream.concat(Arrays.stream(valuePositions), Arrays.stream(textPositions))
            .sorted()
            .distinct()
            .mapToObj(at -> new ColumnWriter(this, at, cellsAt.get(at), textsAt.get(at)))
            .toArray(ColumnWriter[]::new);
  }

  /** The columns in use, in the table's order. */
  public ColumnWriter[] columns() {
    return columns;
  }

  /** Starts a row, after which each column must be given one cell. */
  public void startRow(long line) {
    if (row + 1 == lines.length || characters > MOST_CHARACTERS) {
      flush();
    }
    lines[++row] = line;
  }

  int row() {
    return row;
  }

  void hold(int length) {
    characters += length;
    if (length > TableLimits.CELL_LENGTH) {
      throw TableLimits.cellTooLong(table.place(lines[row]));
    }
    if (characters > MOST_CHARACTERS + 2L * TableLimits.ROW_BYTES) {
      throw TableLimits.rowTooLong(table.place(lines[row]));
    }
  }

  void flush() {
    if (row >= 0) {
      sink.accept(new Batch(row + 1, lines, values, texts));
    }
    Arrays.stream(values).forEach(Cells::clear);
    Arrays.stream(texts).forEach(column -> Arrays.fill(column, ""));
    row = -1;
    characters = 0;
  }
}
