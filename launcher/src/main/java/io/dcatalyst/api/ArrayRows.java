package io.dcatalyst.api;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.data.LibsvmReader;
import io.dcatalyst.common.data.RowBuffer;
import io.dcatalyst.common.data.RowSource;
import java.util.List;
import java.util.function.ObjIntConsumer;

/** Streams a caller's arrays as rows, and checks them as strictly as a file. */
final class ArrayRows {
  private static final int MOST_COLUMNS = LibsvmReader.MAX_INDEX;

  private ArrayRows() {}

  static RowSource dense(double[][] rows, double[] labels) {
    requireRows(rows.length, labels);
    int width = rows[0].length;
    return source(
        labels,
        (buffer, row) -> {
          if (rows[row].length != width) {
            throw problem(row, "it has " + rows[row].length + " values, but row 0 has " + width);
          }
          for (int column = 0; column < width; column++) {
            // One explicit zero gives the model the matrix's width, whatever the last column holds.
            if (rows[row][column] != 0 || (row == 0 && column == width - 1)) {
              add(buffer, row, column, rows[row][column]);
            }
          }
        });
  }

  static RowSource sparse(int[][] columns, double[][] values, double[] labels) {
    requireRows(columns.length, labels);
    requireRows(values.length, labels);
    return source(
        labels,
        (buffer, row) -> {
          if (columns[row].length != values[row].length) {
            throw problem(
                row, columns[row].length + " columns, but " + values[row].length + " values");
          }
          for (int k = 0; k < columns[row].length; k++) {
            add(buffer, row, columns[row][k], values[row][k]);
          }
          int twice = buffer.sortRow();
          if (twice >= 0) {
            throw problem(row, "column " + (twice - 1) + " comes twice");
          }
        });
  }

  private static void requireRows(int rows, double[] labels) {
    if (rows != labels.length) {
      throw DCatalystException.badInput(rows + " rows, but " + labels.length + " labels");
    }
    if (rows == 0) {
      throw DCatalystException.badInput("the data has no rows");
    }
  }

  private static RowSource source(double[] labels, ObjIntConsumer<RowBuffer> entries) {
    return sink -> {
      RowBuffer buffer = new RowBuffer(sink);
      for (int row = 0; row < labels.length; row++) {
        if (!Double.isFinite(labels[row])) {
          throw problem(row, "its label is " + labels[row]);
        }
        entries.accept(buffer, row);
        buffer.endRow(labels[row]);
      }
      buffer.flush();
      return List.of();
    };
  }

  private static void add(RowBuffer buffer, int row, int column, double value) {
    if (column < 0 || column >= MOST_COLUMNS) {
      throw problem(row, "column " + column + " is not from 0 to " + (MOST_COLUMNS - 1));
    }
    if (!Double.isFinite(value)) {
      throw problem(row, "column " + column + " is " + value);
    }
    buffer.addEntry(column + 1, value);
  }

  private static InputException problem(int row, String what) {
    return new InputException("row " + row + ": " + what);
  }
}
