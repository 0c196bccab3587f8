package io.dcatalyst.engine.solver.auto;

import io.dcatalyst.common.problem.Problem;
import io.dcatalyst.engine.collective.Gathering;

/**
 * How a step went, from four numbers that each agent floods inside the gossip messages.
 *
 * <p>The change of u is split into its linear part, which the tracker gives, and the remainder,
 * which each agent knows for its own f_i. Neither is spoilt by the agents' slightly different
 * points, or by the rounding error of u itself, as a difference of two objectives would be.
 *
 * @param gap the estimated relative gap before the step
 * @param spread how far the agents' linear parts lie apart
 */
record StepReport(double objective, double linear, double remainder, double gap, double spread) {
  private static final int OBJECTIVE = 0;
  private static final int LINEAR = 1;
  private static final int REMAINDER = 2;
  private static final int GAP = 3;

  /** One agent's numbers for the step from one point to another, before gossip. */
  static double[] local(Problem problem, Iterate from, Iterate to, double gap) {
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
    double[] record = new double[4];
    record[OBJECTIVE] = to.f().get() + problem.penalty().value(to.local());
    record[LINEAR] = linear(problem, from, to);
    record[REMAINDER] = remainder;
    record[GAP] = gap;
    return record;
  }

  /** The change of u that this agent's linear model predicts. */
  static double linear(Problem problem, Iterate from, Iterate to) {
    double linear = problem.penalty().change(from.x(), to.local());
    for (int i = 0; i < problem.dimension(); i++) {
      linear += from.y()[i] * (to.local()[i] - from.x()[i]);
    }
    return linear;
  }

  static StepReport of(Gathering records) {
    return new StepReport(
        records.mean(OBJECTIVE),
        records.mean(LINEAR),
        records.mean(REMAINDER),
        records.mean(GAP),
        records.max(LINEAR) - records.min(LINEAR));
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

  boolean agentsDisagree() {
    return spread > 0.5 * Math.abs(linear);
  }
}
