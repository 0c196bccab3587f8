package io.dcatalyst.common.table;

import io.dcatalyst.common.InputException;

/** The limits that hold for every format. docs/table-files.md states them. */
public final class TableLimits {
  public static final int COLUMNS = 50_000;

  /** In bytes for CSV and Parquet, and in characters elsewhere. */
  public static final int CELL_LENGTH = 1 << 20;

  public static final int ROW_BYTES = 16 << 20;

  private TableLimits() {}

  public static InputException tooManyColumns(String place) {
    return new InputException(
        place
            + ": there are more columns than the limit of "
            + COLUMNS
            + "; give data this wide as a LIBSVM file");
  }

  public static InputException cellTooLong(String place) {
    return new InputException(place + ": a cell is longer than the limit of 1 MiB");
  }

  public static InputException rowTooLong(String place) {
    return new InputException(place + ": the row is longer than the limit of 16 MiB");
  }
}
