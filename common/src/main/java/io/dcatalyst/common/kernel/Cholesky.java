package io.dcatalyst.common.kernel;

import org.jspecify.annotations.Nullable;

/** The factor of a symmetric matrix that is positive definite, or singular by a rounding error. */
public final class Cholesky {
  /** The share of the diagonal that is added to outweigh the rounding errors in the matrix. */
  private static final double LEAST_RIDGE = 2e-14;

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
    lower = new double[n * n];
    double ridge = LEAST_RIDGE;
    while (!factor(packed, ridge) && ridge < 1) {
      ridge *= 30;
    }
  }

  /** Where row i of a packed lower triangle starts; so also the length of one with i rows. */
  public static int rowStart(int i) {
    return i * (i + 1) / 2;
  }

  /** Four rows at a time, so that each earlier row is loaded once for all four. */
  private boolean factor(double[] packed, double ridge) {
    double[] dots = new double[4];
    for (int first = 0; first < n; first += 4) {
      int end = Math.min(n, first + 4);
      int shared = plain == null && end - first == 4 && n >= Kernels.LONG ? first : 0;
      for (int j = 0; j < shared; j++) {
        Kernels.dot4(lower, first * n, n, lower, j * n, j, dots, 0);
        double inverse = 1 / lower[j * n + j];
        for (int i = first; i < end; i++) {
          lower[i * n + j] = (packed[rowStart(i) + j] - dots[i - first]) * inverse;
        }
      }
      for (int i = first; i < end; i++) {
        if (!finishRow(packed, i, shared, ridge)) {
          return false;
        }
      }
    }
    return true;
  }

  private boolean finishRow(double[] packed, int i, int from, double ridge) {
    for (int j = from; j < i; j++) {
      double dot = dot(i * n, lower, j * n, j);
      lower[i * n + j] = (packed[rowStart(i) + j] - dot) / lower[j * n + j];
    }
    double diagonal = packed[rowStart(i) + i];
    double pivot = diagonal * (1 + ridge) - dot(i * n, lower, i * n, i);
    lower[i * n + i] = Math.sqrt(pivot);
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
      b[i] = (b[i] - dot(i * n, b, 0, i)) / lower[i * n + i];
    }
    for (int i = n - 1; i >= 0; i--) {
      b[i] /= lower[i * n + i];
      if (plain == null) {
        Kernels.axpy(-b[i], lower, i * n, b, 0, i);
      } else {
        plain.axpy(-b[i], lower, i * n, b, 0, i);
      }
    }
  }
}
