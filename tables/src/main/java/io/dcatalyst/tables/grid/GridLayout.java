package io.dcatalyst.tables.grid;

import static io.dcatalyst.common.io.FileErrors.quote;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.table.BatchWriter;
import io.dcatalyst.common.table.ColumnWriter;
import io.dcatalyst.common.table.Notation;
import io.dcatalyst.common.table.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/** Where a table lies in a grid of cells. Whatever it skips, but for blanks, gets a note. */
public final class GridLayout {
  private static final int MOST_MARGIN_ROWS = 50;
  private static final int LONGEST_MARGIN_ROW = 1 << 19;

  private final Table table;
  private final BiConsumer<String, String> notes;
  private final boolean isText;
  private final long firstLine;
  private final List<String> header;
  private final List<GridRow> body;
  private final GridColumns columns;
  private final int[] fields;
  private final int[] vacant;
  private final int shortestRow;
  private final int longestRow;
  private final Margins margins;

  /**
   * Finds the table.
   *
   * @param notes takes a topic and a note
   */
  public GridLayout(Table table, BiConsumer<String, String> notes, GridSample sample) {
    this.table = table;
    this.notes = notes;
    isText = sample.isText();
    List<GridRow> rows = sample.rows();
    if (rows.isEmpty()) {
      throw new InputException(table.name() + " is empty: it has no header and no rows");
    }
    HeaderSearch.Top top = HeaderSearch.find(sample);
    GridRow first = rows.get(top.row());
    int start = top.row() + (top.hasNames() ? 1 : 0);
    if (top.hasNames() && start < rows.size() && HeaderSearch.holdsUnits(sample, rows.get(start))) {
      notes.accept("units", "skipped " + describe(List.of(rows.get(start++))) + " as units");
    }
    firstLine = top.hasNames() ? rows.get(start - 1).line() + 1 : first.line();
    body = rows.subList(start, rows.size());
    header = top.hasNames() ? cellsOf(first) : List.of();
    columns = new GridColumns(names(sample.width()), body, isText);
    fields = columns.fields();
    vacant = columns.vacant();
    if (fields.length == 0) {
      throw new InputException(table.name() + " has no columns but its index");
    }
    shortestRow = isText ? fields[fields.length - 1] + 1 : 0;
    longestRow = isText ? Math.max(columns.headerSize(), sample.width()) : Integer.MAX_VALUE;
    margins = new Margins(sample, shortestRow);
    if (top.row() > 0) {
      notes.accept("titles", "skipped " + describe(rows.subList(0, top.row())) + " as a title");
    }
    if (!top.hasNames()) {
      notes.accept("unnamed", "the first row is data, so the columns are called V1, V2 and so on");
    }
    if (columns.hasIndex()) {
      notes.accept("index", "the first column has no name, and is left out as the rows' index");
    }
  }

  private List<String> names(int width) {
    List<String> names = new ArrayList<>(header);
    if (names.isEmpty() || !isText) {
      names.addAll(Collections.nCopies(Math.max(0, width - names.size()), ""));
    }
    if (names.get(0).startsWith("# ")) {
      // As NumPy writes a header.
      names.set(0, names.get(0).substring(2));
    }
    return names;
  }

  private static List<String> cellsOf(GridRow row) {
    return IntStream.range(0, row.size()).mapToObj(row::tidy).toList();
  }

  private String describe(List<GridRow> rows) {
    GridRow first = rows.get(0);
    String more = rows.size() == 1 ? "" : " and " + (rows.size() - 1) + " more";
    return (isText ? "line " : "row ")
        + first.line()
        + " ("
        + quote(first.tidy(first.nextFilled(0)))
        + ")"
        + more;
  }

  /** The columns' names as they stand. */
  public List<String> names() {
    return columns.names();
  }

  /** Shows a column's notation its text in the sample, and returns it. */
  public Notation teach(int column, Notation notation) {
    int field = fields[column];
    for (GridRow row : body) {
      if (isText || !row.isTyped(field)) {
        notation.learn(row.tidy(field));
      }
    }
    return notation;
  }

  /** Writes the rows of the table, from a cursor at the top of the grid. */
  public void scan(RowCursor cursor, BatchWriter batch) throws IOException {
    List<GridRow> doubtful = new ArrayList<>();
    boolean totalsAreData = false;
    long previous = firstLine - 1;
    boolean afterBlank = false;
    for (GridRow row = cursor.next(); row != null; row = cursor.next()) {
      if (row.line() < firstLine) {
        continue;
      }
      int first = row.nextFilled(0);
      boolean apart = afterBlank || !doubtful.isEmpty() || (!isText && row.line() > previous + 1);
      previous = row.line();
      afterBlank = first == row.size();
      if (afterBlank || (!row.isTyped(first) && isSkipped(row, first))) {
        continue;
      }
      if (doubtful.size() < MOST_MARGIN_ROWS
          && ((!totalsAreData && margins.isTotal(row, first, apart))
              || margins.isRemark(row, first, apart))
          && row.length() <= LONGEST_MARGIN_ROW) {
        doubtful.add(row.copy());
        continue;
      }
      if (!doubtful.isEmpty()) {
        totalsAreData |= writeAfterAll(doubtful, batch);
      }
      write(row, batch);
    }
    if (!doubtful.isEmpty()) {
      notes.accept("end", "skipped " + describe(doubtful) + " at the end, as a total or a note");
    }
  }

  /** Writes and forgets rows that data follows. Returns whether one looked like a total. */
  private boolean writeAfterAll(List<GridRow> doubtful, BatchWriter batch) {
    boolean hasTotal = false;
    for (GridRow row : doubtful) {
      if (margins.isTotal(row, row.nextFilled(0), false)) {
        hasTotal = true;
        notes.accept(
            "totals",
            describe(List.of(row)) + " is not the last, so it and its like count as data");
      }
      write(row, batch);
    }
    doubtful.clear();
    return hasTotal;
  }

  /** A comment, or the header again, as when files were joined. */
  private boolean isSkipped(GridRow row, int first) {
    String text = row.tidy(first);
    boolean isComment = text.startsWith("#") && row.size() < shortestRow && row.isWords(first);
    boolean isHeader =
        header.size() > 1
            && first < header.size()
            && text.equals(header.get(first))
            && cellsOf(row).equals(header);
    if (isComment || isHeader) {
      String kind = isHeader ? "the header again" : "a comment";
      notes.accept(kind, "skipped " + describe(List.of(row)) + " and its like, as " + kind);
    }
    return isComment || isHeader;
  }

  private void write(GridRow row, BatchWriter batch) {
    if (row.size() != columns.headerSize() || vacant.length > 0) {
      checkShape(row);
    }
    batch.startRow(row.line());
    for (ColumnWriter column : batch.columns()) {
      row.write(fields[column.position()], column);
    }
  }

  private void checkShape(GridRow row) {
    boolean overflows = row.nextFilled(columns.headerSize()) < row.size();
    if (row.size() < shortestRow || row.size() > longestRow || (isText && overflows)) {
      throw new InputException(
          table.place(row.line())
              + ": the row has "
              + row.size()
              + (row.size() == 1 ? " cell" : " cells")
              + " and the header has "
              + columns.headerSize()
              + (row.size() < shortestRow
                  ? "; the file may be cut off, or a separator is missing"
                  : "; put quotes around a cell that holds the separator"));
    }
    for (int field : vacant) {
      overflows |= !row.isBlank(field);
    }
    if (overflows) {
      notes.accept("beside", "cells with no name above them are left out, as in row " + row.line());
    }
  }
}
