package io.dcatalyst.common.problem;

/**
 * r(x): the convex part of the objective that need not be smooth and may be a constraint. It is
 * made for one length, and ignores what lies beyond it in a vector: the intercept. Certificates
 * rest on its results, so it uses plain loops, which give the same bits on every machine.
 */
public interface Penalty {
  /** Whether r is 0 everywhere. */
  boolean isZero();

  /** r(x), leaving out any constraint. */
  double value(double[] x);

  /** In place: argmin_p r(p) + ‖p − x‖²/(2·step). */
  void prox(double[] x, double step);

  /** Whether {@link #dualScale} and {@link #conjugate} can certify a model with no l2 term. */
  default boolean certifiesAlone() {
    return false;
  }

  /** The largest c in [0, 1] at which r*(c·y) is finite. */
  default double dualScale(double[] y) {
    return 0;
  }

  /** r*(y), for a y that {@link #dualScale} has scaled. */
  default double conjugate(double[] y) {
    return 0;
  }
}
