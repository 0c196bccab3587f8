package io.dcatalyst.common.table;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.io.FileErrors;
import java.lang.reflect.Array;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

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
            : (writer, row) -> write(writer, Array.get(array, row)));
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

  private static void write(ColumnWriter column, @Nullable Object value) {
    if (value == null) {
      column.missing();
    } else if (value instanceof Long whole) {
      column.integer(whole);
    } else if (value instanceof BigDecimal decimal) {
      column.decimal(decimal);
    } else if (value instanceof Number number) {
      column.number(number.doubleValue());
    } else if (value instanceof Boolean truth) {
      column.bool(truth);
    } else if (value instanceof LocalDate day) {
      column.date((double) day.toEpochDay());
    } else if (value instanceof LocalDateTime time) {
      write(column, time.toInstant(ZoneOffset.UTC));
    } else if (value instanceof OffsetDateTime time) {
      write(column, time.toInstant());
    } else if (value instanceof ZonedDateTime time) {
      write(column, time.toInstant());
    } else if (value instanceof Instant time) {
      column.date(Days.of(time.getEpochSecond(), time.getNano()));
    } else {
      column.text(value.toString());
    }
  }
}
