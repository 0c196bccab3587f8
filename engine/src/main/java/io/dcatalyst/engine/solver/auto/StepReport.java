package io.dcatalyst.engine.solver.auto;

import io.dcatalyst.common.problem.Problem;

/**
 * How a step went, from a few numbers that are summed in the gradient's messages.
 *
 * <p>The change of u is split into its linear part and the remainder, which each agent knows for
 * its own f_i. Neither is spoilt by the rounding error of u itself, as a difference of two
 * objectives would be.
 *
 * @param onePoint whether all agents stepped to the same bits
 */
record StepReport(double objective, double linear, double remainder, boolean onePoint) {
  private static final int OBJECTIVE = 0;
  private static final int LINEAR = 1;
  private static final int REMAINDER = 2;

  /**
   * From here on, parts of the point's hash, each with its square, and short enough to sum exactly.
   */
  private static final int HASH = 3;

  private static final int HASH_PARTS = 3;
  private static final int HASH_BITS = 20;

  /** One agent's numbers for the step from one point to another. */
  static double[] local(Problem problem, Iterate from, Iterate to) {
    double tangent = 0;
    double secant = 0;
    for (int i = 0; i < problem.dimension(); i++) {
      double s = to.local()[i] - from.local()[i];
      tangent += from.g()[i] * s;
      secant += (to.g()[i] - from.g()[i]) * s;
    }
    // Convexity puts the remainder between 0 and the secant; over a tiny step it is half of that.
    double remainder =
        secant < 1e-8 * from.f().get()
            ? secant / 2
            : Math.max(0, Math.min(secant, to.f().get() - from.f().get() - tangent));
    double[] record = new double[HASH + 2 * HASH_PARTS];
    record[OBJECTIVE] = to.f().get() + problem.penalty().value(to.local());
    record[LINEAR] = linear(problem, from, to);
    record[REMAINDER] = remainder;
    long hash = 0;
    for (double weight : to.local()) {
      hash = (hash ^ Double.doubleToLongBits(weight)) * 0x9E3779B97F4A7C15L;
      hash ^= hash >>> 32;
    }
    for (int at = HASH; at < record.length; at += 2, hash >>>= HASH_BITS) {
      record[at] = (double) (hash & ((1 << HASH_BITS) - 1));
      record[at + 1] = record[at] * record[at];
    }
    return record;
  }

  /** The change of u that this agent's linear model predicts. */
  private static double linear(Problem problem, Iterate from, Iterate to) {
    double linear = problem.penalty().change(from.x(), to.local());
    for (int i = 0; i < problem.dimension(); i++) {
      linear += from.y()[i] * (to.local()[i] - from.x()[i]);
    }
    return linear;
  }

  static StepReport of(double[] sums, int agents) {
    boolean onePoint = true;
    for (int at = HASH; at < sums.length; at += 2) {
      double mean = sums[at] / agents;
      onePoint &= mean * mean == sums[at + 1] / agents;
    }
    return new StepReport(
        sums[OBJECTIVE] / agents, sums[LINEAR] / agents, sums[REMAINDER] / agents, onePoint);
  }

  /** The decrease as a share of the linear model's: 1/2 for a perfect step. */
  double share() {
    return 1 + remainder / linear;
  }

  boolean finite() {
    return Double.isFinite(objective + linear + remainder);
  }

  double change() {
    return linear + remainder;
  }
}
