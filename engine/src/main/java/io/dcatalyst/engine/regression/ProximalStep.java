package io.dcatalyst.engine.regression;

import static io.dcatalyst.common.kernel.Cholesky.rowStart;

import java.util.Arrays;

/**
 * Newton's step under l1·‖w‖₁ + (l2/2)·‖w‖², by an active set, with the same bits on every machine.
 *
 * @param first the first column that is penalized, so 1 if there is an intercept
 */
record ProximalStep(double l1, double l2, int first) {
  private static final int MOST_SOLVES = 1000;
  private static final int SWEEPS_PER_SOLVE = 30;

  /** This share is added to the diagonal, so that a step slides along aliased columns to a 0. */
  private static final double RIDGE = 1e-12;

  /** {@code factor} is of the penalized Hessian, on the columns that the step leaves in use. */
  record Step(double[] direction, OrderedFactor factor) {}

  /** The penalty at x + length·direction, less that at x. */
  double growth(double[] x, double length, double[] direction) {
    double sum = 0;
    for (int j = first; j < x.length; j++) {
      double move = length * direction[j];
      boolean keepsSign = x[j] * (x[j] + move) > 0;
      sum += l1 * (keepsSign ? Math.signum(x[j]) * move : Math.abs(x[j] + move) - Math.abs(x[j]));
      sum += l2 * move * (x[j] + move / 2);
    }
    return sum;
  }

  /** Sweeps over the coordinates find the signs, and a solve the values, until both agree. */
  Step from(double[] x, double[] gradient, double[] lossHessian) {
    double[] hessian = lossHessian.clone();
    double[] slope = gradient.clone();
    for (int j = first; j < x.length; j++) {
      hessian[rowStart(j) + j] += l2 + RIDGE * hessian[rowStart(j) + j];
      slope[j] += l2 * x[j];
    }
    double[] z = x.clone();
    OrderedFactor factor;
    boolean settled;
    int solves = 0;
    do {
      int sweeps = 0;
      while (sweeps < SWEEPS_PER_SOLVE && sweep(hessian, slope, z)) {
        sweeps++;
      }
      settled = sweeps == 0 && (solves > 0 || l1 == 0);
      boolean reached;
      do {
        factor =
            new OrderedFactor(hessian, z.length, j -> isFree(z, j) ? 0 : Double.POSITIVE_INFINITY);
        reached = solve(hessian, factor, slope, z);
        settled &= reached;
        solves++;
      } while (!reached);
    } while (!settled && solves < MOST_SOLVES);
    Arrays.setAll(z, j -> z[j] - x[j]);
    return new Step(z, factor);
  }

  private double threshold(int column) {
    return column < first ? 0 : l1;
  }

  private boolean isFree(double[] z, int column) {
    return z[column] != 0 || threshold(column) == 0;
  }

  /** Returns whether a sign has changed. */
  private boolean sweep(double[] hessian, double[] slope, double[] z) {
    boolean changed = false;
    for (int j = 0; j < z.length; j++) {
      double curvature = hessian[rowStart(j) + j];
      double pull = curvature * z[j] - slope[j];
      double excess = Math.abs(pull) - threshold(j);
      double next =
          curvature > 0 && excess > 1e-12 * threshold(j)
              ? Math.copySign(excess, pull) / curvature
              : 0;
      changed |= threshold(j) > 0 && Math.signum(next) != Math.signum(z[j]);
      move(hessian, slope, z, j, next);
    }
    return changed;
  }

  /** Goes towards the minimum for these signs, and returns whether it got there. */
  private boolean solve(double[] hessian, OrderedFactor factor, double[] slope, double[] z) {
    double[] descent = new double[z.length];
    Arrays.setAll(descent, j -> -slope[j] - threshold(j) * Math.signum(z[j]));
    double[] step = factor.solve(descent);
    double length = 1;
    int blocking = -1;
    for (int j = 0; j < z.length; j++) {
      if (threshold(j) > 0 && z[j] * (z[j] + length * step[j]) < 0) {
        length = -z[j] / step[j];
        blocking = j;
      }
    }
    for (int j = 0; j < z.length; j++) {
      move(hessian, slope, z, j, j == blocking ? 0 : z[j] + length * step[j]);
    }
    return blocking < 0;
  }

  private static void move(double[] hessian, double[] slope, double[] z, int column, double to) {
    double change = to - z[column];
    z[column] = to;
    for (int k = 0; change != 0 && k < z.length; k++) {
      slope[k] += change * hessian[rowStart(Math.max(k, column)) + Math.min(k, column)];
    }
  }
}
