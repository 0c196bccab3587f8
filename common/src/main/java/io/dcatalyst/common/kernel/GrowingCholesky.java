package io.dcatalyst.common.kernel;

import java.util.Arrays;

/** The factor of a principal submatrix whose rows and columns come and go, at O(n²) a change. */
public final class GrowingCholesky {
  /** A pivot is at least this share of its diagonal entry, so dependent columns do no harm. */
  private static final double LEAST_PIVOT = 1e-14;

  private final double[][] matrix;
  private final double[][] rows;
  private final int[] members;
  private int size;

  /** Starts empty. The matrix is symmetric, with a positive diagonal. */
  public GrowingCholesky(double[][] matrix) {
    this.matrix = matrix;
    rows = new double[matrix.length][];
    members = new int[matrix.length];
  }

  public int size() {
    return size;
  }

  /** The matrix's index at this position of the submatrix. */
  public int member(int position) {
    return members[position];
  }

  public void append(int index) {
    double[] row = new double[size + 1];
    for (int j = 0; j < size; j++) {
      row[j] = (matrix[index][members[j]] - Kernels.dot(row, 0, rows[j], 0, j)) / rows[j][j];
    }
    double diagonal = matrix[index][index];
    double pivot = diagonal - Kernels.dot(row, 0, row, 0, size);
    row[size] = Math.sqrt(Math.max(Math.abs(pivot), LEAST_PIVOT * diagonal));
    rows[size] = row;
    members[size++] = index;
  }

  /** Later rows move up, and rotations clear the entry that each then has beyond the diagonal. */
  public void remove(int position) {
    double[] cosines = new double[size];
    double[] sines = new double[size];
    size--;
    for (int i = position; i < size; i++) {
      double[] row = rows[i + 1];
      for (int j = position; j < i; j++) {
        double left = row[j];
        row[j] = cosines[j] * left + sines[j] * row[j + 1];
        row[j + 1] = cosines[j] * row[j + 1] - sines[j] * left;
      }
      double length = Math.sqrt(row[i] * row[i] + row[i + 1] * row[i + 1]);
      cosines[i] = row[i] / length;
      sines[i] = row[i + 1] / length;
      row[i] = length;
      rows[i] = row;
      members[i] = members[i + 1];
    }
  }

  /** The submatrix's inverse times the first {@link #size} numbers of b. */
  public double[] solve(double[] b) {
    double[] x = Arrays.copyOf(b, size);
    for (int i = 0; i < size; i++) {
      x[i] = (x[i] - Kernels.dot(rows[i], 0, x, 0, i)) / rows[i][i];
    }
    for (int i = size - 1; i >= 0; i--) {
      x[i] /= rows[i][i];
      Kernels.axpy(-x[i], rows[i], 0, x, 0, i);
    }
    return x;
  }
}
