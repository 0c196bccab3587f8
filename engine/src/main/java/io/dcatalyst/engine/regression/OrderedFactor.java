package io.dcatalyst.engine.regression;

import static io.dcatalyst.common.kernel.Cholesky.rowStart;

import java.util.function.IntToDoubleFunction;

/**
 * Cholesky's factor in the columns' own order, which leaves out a column that adds too little to
 * the earlier ones. It has the same bits on every machine.
 */
final class OrderedFactor {
  private final int size;

  /** Packed; the column of one that was left out is 0. */
  private final double[] lower;

  private final double[] pivots;

  /** {@code least} gives the pivot that a column must exceed. */
  OrderedFactor(double[] packed, int size, IntToDoubleFunction least) {
    this.size = size;
    lower = new double[packed.length];
    pivots = new double[size];
    for (int i = 0; i < size; i++) {
      int row = rowStart(i);
      for (int j = 0; j < i; j++) {
        lower[row + j] = kept(j) ? (packed[row + j] - dot(i, j)) / diagonal(j) : 0;
      }
      pivots[i] = packed[row + i] - dot(i, i);
      lower[row + i] = pivots[i] > least.applyAsDouble(i) ? Math.sqrt(pivots[i]) : 0;
    }
  }

  private double dot(int i, int j) {
    int first = rowStart(i);
    int second = rowStart(j);
    double sum = 0;
    for (int k = 0; k < j; k++) {
      sum += lower[first + k] * lower[second + k];
    }
    return sum;
  }

  private double diagonal(int column) {
    return lower[rowStart(column) + column];
  }

  boolean kept(int column) {
    return diagonal(column) > 0;
  }

  /** The squared length of what a column adds to the earlier ones. */
  double pivot(int column) {
    return pivots[column];
  }

  /** The inverse times b, with 0 for the columns that were left out. */
  double[] solve(double[] b) {
    double[] x = new double[size];
    for (int i = 0; i < size; i++) {
      int row = rowStart(i);
      double rest = b[i];
      for (int k = 0; k < i; k++) {
        rest -= lower[row + k] * x[k];
      }
      x[i] = kept(i) ? rest / diagonal(i) : 0;
    }
    return substituteBack(x);
  }

  /** The least-squares coefficients of a column on the earlier ones. */
  double[] projection(int column) {
    double[] x = new double[column];
    System.arraycopy(lower, rowStart(column), x, 0, column);
    return substituteBack(x);
  }

  private double[] substituteBack(double[] x) {
    for (int i = x.length - 1; i >= 0; i--) {
      int row = rowStart(i);
      x[i] = kept(i) ? x[i] / diagonal(i) : 0;
      for (int k = 0; k < i; k++) {
        x[k] -= lower[row + k] * x[i];
      }
    }
    return x;
  }
}
