package io.dcatalyst.tables.grid;

import io.dcatalyst.common.table.CellText;
import io.dcatalyst.common.table.ColumnWriter;

/** A line of a CSV file or a row of a sheet. Cells past its size are blank. */
public interface GridRow {
  long line();

  int size();

  /** The cell as written. */
  String text(int field);

  /** Whether the cell is known to be a number or a date, without a look at its text. */
  boolean isTyped(int field);

  void write(int field, ColumnWriter column);

  /** A row that stays as it is when the cursor moves on. */
  GridRow copy();

  /** Whether a formula in it adds up a column, which makes it a total with or without a label. */
  default boolean sumsColumn() {
    return false;
  }

  default String tidy(int field) {
    return CellText.tidy(text(field));
  }

  default boolean isBlank(int field) {
    return field >= size() || (!isTyped(field) && tidy(field).isEmpty());
  }

  /** Whether the cell is a number or a date. */
  default boolean isValue(int field) {
    return isTyped(field) || CellText.isNumber(tidy(field)) || CellText.isDate(tidy(field));
  }

  /** Whether the cell is text that is neither a value nor a way to write a missing one. */
  default boolean isWords(int field) {
    return !isValue(field) && !CellText.isMissing(tidy(field)) && !tidy(field).equals(".");
  }

  /** The first cell from {@code field} on that is not blank, or the size. */
  default int nextFilled(int field) {
    int at = field;
    while (at < size() && isBlank(at)) {
      at++;
    }
    return Math.min(at, size());
  }

  default int filled() {
    int count = 0;
    for (int field = 0; field < size(); field++) {
      count += isBlank(field) ? 0 : 1;
    }
    return count;
  }

  /** How many characters it holds, counting one for each cell. */
  default long length() {
    long length = size();
    for (int field = 0; field < size(); field++) {
      length += isTyped(field) ? 0 : text(field).length();
    }
    return length;
  }
}
