package io.dcatalyst.tables.xlsx;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.io.Decimals;
import io.dcatalyst.common.table.ColumnWriter;
import io.dcatalyst.common.table.Days;
import io.dcatalyst.tables.grid.GridRow;
import java.time.Instant;
import java.util.List;

/**
 * A row of a sheet.
 *
 * @param cells each a String, Double, Boolean, Instant or {@link Uncomputed}
 * @param sumsColumn whether a formula in it adds up the cells of its own column
 */
record SheetRow(long line, List<Object> cells, boolean sumsColumn) implements GridRow {
  /** A formula that a program wrote, and no spreadsheet has worked out. */
  record Uncomputed(String place) {}

  @Override
  public int size() {
    return cells.size();
  }

  private Object cell(int field) {
    return field < cells.size() ? cells.get(field) : "";
  }

  @Override
  public String text(int field) {
    Object cell = cell(field);
    if (cell instanceof Instant time) {
      return Days.format(Days.of(time.getEpochSecond(), time.getNano()));
    }
    return cell instanceof Double number
        ? Decimals.shortest(number)
        : cell instanceof Uncomputed ? "=" : cell.toString();
  }

  @Override
  public boolean isTyped(int field) {
    return !(cell(field) instanceof String || cell(field) instanceof Boolean);
  }

  @Override
  public void write(int field, ColumnWriter column) {
    if (cell(field) instanceof Uncomputed formula) {
      throw new InputException(
          formula.place()
              + " has a formula but not its value; open the workbook in a spreadsheet and save it");
    }
    column.object(cell(field));
  }

  @Override
  public GridRow copy() {
    return this;
  }
}
