package io.dcatalyst.spi;

/**
 * A convex penalty or constraint r(w), chosen with {@code --penalty NAME=STRENGTH}. The objective
 * gains STRENGTH·r(w) beside its l2 term, and is certified whenever that l2 is above 0.
 *
 * <p>Arrays hold the weights feature by feature, with {@code outputs} numbers for each, and never
 * the intercept. All agents must get the same bits from these methods, so use {@link StrictMath}
 * for anything beyond arithmetic and square roots.
 */
public interface PenaltyPlugin {
  /** {@return the name for {@code --penalty}} */
  String name();

  /**
   * {@return r(w), never negative, and leaving out any constraint}
   *
   * @param w the weights
   * @param outputs the number of classes if there are more than two, else 1
   */
  double value(double[] w, int outputs);

  /**
   * Replaces w with the p that minimizes step·r(p) + ‖p − w‖²/2 within the constraint.
   *
   * @param w the weights, changed in place
   * @param outputs the number of classes if there are more than two, else 1
   * @param step 0 or more; at 0 this is the projection onto the constraint
   */
  void prox(double[] w, int outputs, double step);
}
