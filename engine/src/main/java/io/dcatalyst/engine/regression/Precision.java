package io.dcatalyst.engine.regression;

import io.dcatalyst.common.formula.Link;
import io.dcatalyst.engine.host.Memory;

/** How near its optimum a Newton iteration is, and how near rounding lets it come. */
final class Precision {
  // Newton decrements, in units of the dispersion: so the squares of errors in standard errors.
  private static final double LOSS_CANNOT_TELL = 1e-6;
  private static final double MAY_BE_ROUNDING = 1e-8;
  private static final double FLAT = 1e-13;
  private static final double CONVERGED = 1e-16;

  /** With any penalty. */
  final Memory.Cell loss;

  /** gᵀH⁻¹g; infinite where it is not known. */
  final Memory.Cell decrement;

  private final SiteProblem problem;

  /** The size of what the loss is computed from, which sets its rounding error. */
  private final Memory.Cell scale;

  Precision(SiteProblem problem, Memory memory) {
    this.problem = problem;
    loss = memory.cell("loss", Double.NaN);
    decrement = memory.cell("decrement", Double.POSITIVE_INFINITY);
    scale = memory.cell("scale", 0);
  }

  /** Takes the loss of the start's least squares at the coefficients 0. */
  void start(double squares) {
    scale.set(
        squares + (problem.family().link() == Link.IDENTITY ? 0 : (double) problem.counted()));
  }

  /** A loss that cannot be told from 0. */
  double rounding() {
    return 1e-22 * scale.get();
  }

  /** A loss that counts as an overflow. */
  double highestLoss() {
    return 1e12 * scale.get();
  }

  boolean fitsExactly() {
    return loss.get() <= rounding();
  }

  /** Whether a loss is no higher than another, but for rounding. */
  boolean noHigher(double next, double before) {
    return next <= (1 + 1e-10) * before + rounding();
  }

  /** Whether the next step gains too little for a comparison of losses to judge it. */
  boolean lossCannotTell() {
    return decrementBelow(LOSS_CANNOT_TELL);
  }

  /** Whether the next step gains next to nothing of a typical row's loss. */
  boolean flat() {
    return decrement.get() <= FLAT * meanDeviance();
  }

  /** {@code before} is the decrement a step earlier. */
  boolean converged(double before) {
    boolean atRounding =
        decrement.get() >= before / 2
            && (decrementBelow(MAY_BE_ROUNDING) || decrement.get() <= 1e-4 * rounding());
    return atRounding || decrementBelow(CONVERGED);
  }

  private boolean decrementBelow(double bound) {
    double unit = meanDeviance();
    return decrement.get()
        <= bound * (problem.family().estimatesDispersion() ? unit : Math.min(1, unit));
  }

  private double meanDeviance() {
    return 2 * (loss.get() + rounding()) / (double) problem.counted();
  }
}
