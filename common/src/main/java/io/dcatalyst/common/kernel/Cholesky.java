package io.dcatalyst.common.kernel;

import org.jspecify.annotations.Nullable;

/** The factor of a symmetric matrix that is positive definite, or singular by a rounding error. */
public final class Cholesky {
  /** The share of the diagonal that is added to outweigh the rounding errors in the matrix. */
  private static final double LEAST_RIDGE = 2e-14;

  private static final int PANEL = Loops.PANEL;

  private final int n;
  private final double[] lower;

  /** Null for the fastest that this processor has. */
  private final @Nullable Loops plain;

  /** {@code packed} holds the lower triangle row by row; its diagonal must be positive. */
  public Cholesky(double[] packed, int n) {
    this(packed, n, null);
  }

  /** Slower, but its solutions have the same bits on every machine. */
  public static Cholesky reproducible(double[] packed, int n) {
    return new Cholesky(packed, n, new ScalarLoops());
  }

  private Cholesky(double[] packed, int n, @Nullable Loops plain) {
    this.plain = plain;
    this.n = n;
    lower = new double[rowStart(n)];
    double ridge = LEAST_RIDGE;
    while (!factor(packed, ridge) && ridge < 1) {
      ridge *= 30;
    }
  }

  /** Where row i of a packed lower triangle starts; so also the length of one with i rows. */
  public static int rowStart(int i) {
    return i * (i + 1) / 2;
  }

  private boolean factor(double[] packed, double ridge) {
    boolean inPanels = plain == null && n >= Kernels.LONG;
    double[] panel = new double[inPanels ? n * PANEL : 0];
    for (int first = 0; first < n; first += PANEL) {
      int end = Math.min(n, first + PANEL);
      if (inPanels) {
        solveLeftOfDiagonal(packed, first, end, panel);
      }
      for (int i = first; i < end; i++) {
        if (!finishRow(packed, i, inPanels ? first : 0, ridge)) {
          return false;
        }
      }
    }
    return true;
  }

  /** Finds the first columns of some rows side by side, so each earlier row is loaded once. */
  private void solveLeftOfDiagonal(double[] packed, int first, int end, double[] panel) {
    int[] starts = new int[4];
    double[] dots = new double[4 * PANEL];
    for (int j = 0; j < first; j += 4) {
      for (int row = 0; row < 4; row++) {
        starts[row] = rowStart(j + row);
      }
      Kernels.timesPanel(lower, starts, panel, j, dots);
      for (int column = j; column < j + 4; column++) {
        solveColumn(packed, first, end, column, dots, panel);
      }
    }
  }

  /** {@code dots} lack the terms of the column's own group of four. */
  private void solveColumn(
      double[] packed, int first, int end, int column, double[] dots, double[] panel) {
    int start = rowStart(column);
    int inGroup = column % 4;
    double inverse = 1 / lower[start + column];
    for (int i = first; i < end; i++) {
      double rest = packed[rowStart(i) + column] - dots[inGroup * PANEL + i - first];
      for (int k = column - inGroup; k < column; k++) {
        rest -= lower[start + k] * panel[k * PANEL + i - first];
      }
      lower[rowStart(i) + column] = rest * inverse;
      panel[column * PANEL + i - first] = rest * inverse;
    }
  }

  private boolean finishRow(double[] packed, int i, int from, double ridge) {
    for (int j = from; j < i; j++) {
      double dot = dot(rowStart(i), lower, rowStart(j), j);
      lower[rowStart(i) + j] = (packed[rowStart(i) + j] - dot) / lower[rowStart(j) + j];
    }
    double diagonal = packed[rowStart(i) + i];
    double pivot = diagonal * (1 + ridge) - dot(rowStart(i), lower, rowStart(i), i);
    lower[rowStart(i) + i] = Math.sqrt(pivot);
    return pivot > 0.25 * ridge * diagonal;
  }

  private double dot(int at, double[] b, int bAt, int length) {
    return plain == null
        ? Kernels.dot(lower, at, b, bAt, length)
        : plain.dot(lower, at, b, bAt, length);
  }

  /** Replaces b with the matrix's inverse times b. */
  public void solve(double[] b) {
    for (int i = 0; i < n; i++) {
      b[i] = (b[i] - dot(rowStart(i), b, 0, i)) / lower[rowStart(i) + i];
    }
    for (int i = n - 1; i >= 0; i--) {
      b[i] /= lower[rowStart(i) + i];
      if (plain == null) {
        Kernels.axpy(-b[i], lower, rowStart(i), b, 0, i);
      } else {
        plain.axpy(-b[i], lower, rowStart(i), b, 0, i);
      }
    }
  }
}
