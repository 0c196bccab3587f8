package io.dcatalyst.common.problem;

import java.util.Arrays;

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

  /** As {@link #prox(double[], double)}, with a step per weight that has been evened out. */
  default void prox(double[] x, double[] steps) {
    prox(x, steps[0]);
  }

  /** Raises each curvature to the largest among the weights that the prox must treat together. */
  default void evenOut(double[] curvatures) {
    Arrays.fill(curvatures, Arrays.stream(curvatures).max().orElse(1));
  }

  /** r(to) − r(from). Worth overriding where a tiny change can be had without cancellation. */
  default double change(double[] from, double[] to) {
    return value(to) - value(from);
  }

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
