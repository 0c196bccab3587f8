package io.dcatalyst.common.table;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.io.FileErrors;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ObjIntConsumer;

/** A table of columns that a program holds. Arrays are not copied. */
public final class MemoryTable extends Table {
  private final List<ObjIntConsumer<ColumnWriter>> cells = new ArrayList<>();
  private int rows;

  /**
   * Takes the columns in the map's order.
   *
   * @param columns each an array of any type, or a list, of numbers, booleans, dates of {@code
   *     java.time} or anything else, which counts as its text; null and NaN are missing
   */
  public MemoryTable(String name, Map<String, ?> columns) {
    super(name);
    setColumns(List.copyOf(columns.keySet()));
    columns.forEach(this::add);
  }

  private void add(String column, Object values) {
    Object array = values instanceof List<?> list ? list.toArray() : values;
    String subject = name() + ": column " + FileErrors.quote(column);
    if (!array.getClass().isArray()) {
      throw new InputException(subject + " is neither an array nor a list");
    }
    int length = Array.getLength(array);
    if (!cells.isEmpty() && length != rows) {
      throw new InputException(subject + " has " + length + " rows, and the first has " + rows);
    }
    rows = length;
    cells.add(
        array instanceof double[] numbers
            ? (writer, row) -> writer.number(numbers[row])
            : (writer, row) -> writer.object(Array.get(array, row)));
  }

  @Override
  protected void scan(BatchWriter batch) {
    for (int row = 0; row < rows; row++) {
      batch.startRow(row + 1L);
      for (ColumnWriter column : batch.columns()) {
        cells.get(column.position()).accept(column, row);
      }
    }
  }
}
