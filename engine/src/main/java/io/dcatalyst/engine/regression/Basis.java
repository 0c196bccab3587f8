package io.dcatalyst.engine.regression;

import static io.dcatalyst.common.kernel.Cholesky.rowStart;

import io.dcatalyst.engine.host.Memory;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The columns that the fit works with. Summing a Hessian squares the condition number, so a column
 * that is nearly a combination of earlier ones is replaced by its residual on them, and the sum is
 * taken again. Centring is the simplest case. This reaches the accuracy of a QR factorization, and
 * finds the same aliased columns, with no row leaving its site.
 */
final class Basis {
  // Shares of a column's squared length that it must add to the earlier columns.
  private static final double DISTINCT_AT_START = 1e-4;
  private static final double DISTINCT_LATER = 1e-6;
  private static final double ABOVE_ROUNDING = 1e-12;

  /** The square of the tolerance of R's {@code glm}. */
  private static final double ALIASED_BELOW = 1e-22;

  /** The square of what rounding leaves of a combination that is exactly 0. */
  private static final double CANCELLED_BELOW = 1e-28;

  private static final double PLAIN = 0;
  private static final double RESIDUAL = 1;
  private static final double ALIASED = 2;

  private final int size;
  private final Memory memory;
  private final double[] kinds;
  private final Memory.Cell version;

  /** Of the user's columns, as the first Hessian weighs them. */
  private final double[] lengths;

  Basis(int size, Memory memory) {
    this.size = size;
    this.memory = memory;
    kinds = memory.vector("kinds", size);
    lengths = memory.vector("lengths", size);
    version = memory.cell("version", 0);
  }

  int size() {
    return size;
  }

  /** Grows whenever a column is replaced. */
  long version() {
    return version.count();
  }

  boolean isPlain(int column) {
    return kinds[column] == PLAIN;
  }

  boolean isAliased(int column) {
    return kinds[column] == ALIASED;
  }

  int[] residuals() {
    return IntStream.range(0, size).filter(column -> kinds[column] == RESIDUAL).toArray();
  }

  int rank() {
    return (int) IntStream.range(0, size).filter(column -> !isAliased(column)).count();
  }

  double length(int column) {
    return lengths[column];
  }

  /** A residual column, as a combination of the user's. */
  double[] combination(int column) {
    return memory.vector("column-" + column, size);
  }

  /** The user's coefficients that give the same scores as x does here. */
  double[] toUser(double[] x) {
    double[] user = new double[size];
    for (int j = 0; j < x.length; j++) {
      if (isPlain(j)) {
        user[j] += x[j];
      } else if (!isAliased(j)) {
        double[] combination = combination(j);
        for (int k = 0; k <= j; k++) {
          user[k] += x[j] * combination[k];
        }
      }
    }
    return user;
  }

  /** Factors a Hessian, without the aliased columns and those that are lost in its rounding. */
  OrderedFactor factor(double[] hessian) {
    return new OrderedFactor(
        hessian, size, j -> isAliased(j) ? Double.POSITIVE_INFINITY : rounding(hessian, j));
  }

  /**
   * Finds the aliased columns in a Hessian from the start, where every row counts.
   *
   * @return whether columns were replaced, so that the Hessian has to be summed again
   */
  boolean refineAtStart(double[] hessian) {
    measure(hessian);
    OrderedFactor factor =
        new OrderedFactor(hessian, size, j -> Math.max(rounding(hessian, j), negligible(j)));
    for (int j = 0; j < size; j++) {
      if (!factor.kept(j) && rounding(hessian, j) <= negligible(j)) {
        kinds[j] = ALIASED;
      }
    }
    return replace(hessian, factor, DISTINCT_AT_START, new double[size]);
  }

  /**
   * As {@link #refineAtStart}, but takes residuals on the intercept alone. That changes no other
   * coefficient, and so no penalty.
   */
  boolean centre(double[] hessian) {
    measure(hessian);
    OrderedFactor intercept =
        new OrderedFactor(hessian, size, j -> j == 0 ? 0 : Double.POSITIVE_INFINITY);
    return version() == 0 && replace(hessian, intercept, DISTINCT_AT_START, new double[size]);
  }

  private void measure(double[] hessian) {
    if (version() == 0) {
      Arrays.setAll(lengths, j -> Math.sqrt(hessian[rowStart(j) + j]));
    }
  }

  /** As {@link #refineAtStart}, but drops no column, and changes x so that its scores stay. */
  boolean refine(double[] hessian, OrderedFactor factor, double[] x) {
    return replace(hessian, factor, DISTINCT_LATER, x);
  }

  private static double rounding(double[] hessian, int column) {
    return ABOVE_ROUNDING * hessian[rowStart(column) + column];
  }

  private double negligible(int column) {
    double summands = 0;
    for (int k = 0; kinds[column] == RESIDUAL && k <= column; k++) {
      summands += Math.abs(combination(column)[k]) * lengths[k];
    }
    return Math.max(
        ALIASED_BELOW * lengths[column] * lengths[column], CANCELLED_BELOW * summands * summands);
  }

  /** From the last column to the first, since each is written in the earlier ones as they were. */
  private boolean replace(double[] hessian, OrderedFactor factor, double distinct, double[] x) {
    boolean replaced = false;
    for (int j = size - 1; j >= 0; j--) {
      if (!isAliased(j) && factor.pivot(j) < distinct * hessian[rowStart(j) + j]) {
        double[] projection = factor.projection(j);
        double[] residual = new double[j + 1];
        residual[j] = 1;
        for (int k = 0; k < j; k++) {
          residual[k] = -projection[k];
          x[k] += projection[k] * x[j];
        }
        System.arraycopy(toUser(residual), 0, combination(j), 0, size);
        kinds[j] = RESIDUAL;
        replaced = true;
      }
    }
    version.add(replaced ? 1 : 0);
    return replaced;
  }
}
