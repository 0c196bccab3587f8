package io.dcatalyst.engine.table;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.frame.Column;
import io.dcatalyst.common.frame.DataFrame;
import io.dcatalyst.common.frame.SiteCounts;
import io.dcatalyst.common.io.FileErrors;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;

/** The rows of one site that a job uses, and the count of those that it drops. */
public record RowsInUse(BitSet rows, SiteCounts counts) {
  /** Those that have a value in each of the columns. */
  public static RowsInUse complete(DataFrame frame, Collection<Column> columns) {
    BitSet rows = new BitSet();
    rows.set(0, frame.rows());
    Map<String, Long> missing = new LinkedHashMap<>();
    for (Column column : columns) {
      long lacking = 0;
      for (int row = 0; row < frame.rows(); row++) {
        if (column.isMissing(row)) {
          rows.clear(row);
          lacking++;
        }
      }
      if (lacking > 0) {
        missing.put(column.name(), lacking);
      }
    }
    int used = rows.cardinality();
    return new RowsInUse(rows, new SiteCounts(frame.site(), used, frame.rows() - used, missing));
  }

  /** Only this site finds out, and tells the others where. */
  public static void refuseNegative(DataFrame frame, Column column, String role) {
    for (int row = 0; row < frame.rows(); row++) {
      if (column.number(row) < 0) {
        throw new InputException(
            frame.place(row)
                + ": the "
                + role
                + " in column "
                + FileErrors.quote(column.name())
                + " is negative, and must be 0 or more");
      }
    }
  }
}
