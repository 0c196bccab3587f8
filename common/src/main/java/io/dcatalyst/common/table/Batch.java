package io.dcatalyst.common.table;

/** Some consecutive rows of a table, by column. It has at least one row. */
public final class Batch {
  private final int rows;
  private final long[] lines;
  private final Cells[] values;
  private final String[][] texts;

  Batch(int rows, long[] lines, Cells[] values, String[][] texts) {
    this.rows = rows;
    this.lines = lines;
    this.values = values;
    this.texts = texts;
  }

  public int rows() {
    return rows;
  }

  /** Where the row is in its source, from 1. {@link Table#place} puts it in words. */
  public long line(int row) {
    return lines[row];
  }

  /** The cells of the column at this index of the pass's {@code values}. */
  public Cells values(int column) {
    return values[column];
  }

  /** A cell as it is written, of the column at this index of the pass's {@code texts}. */
  public String text(int column, int row) {
    return texts[column][row];
  }
}
