package io.dcatalyst.engine.solver.auto;

import io.dcatalyst.engine.host.Memory;

/** Decides which steps stand, and when a problem has proved hard. The same on all agents. */
final class StepAcceptance {
  private static final int FAILURES_OF_A_HARD_PROBLEM = 10;
  private static final int STEPS_OF_A_HARD_PROBLEM = 50;

  private final Memory.Cell allowance;
  private final Memory.Cell lastLinear;
  private final Memory.Cell steps;
  private final Memory.Cell failures;

  /**
   * The decision on one step.
   *
   * @param gossipTooLoose the agents disagree, and not just because the step was far shorter than
   *     the one before
   */
  record Decision(boolean taken, boolean gossipTooLoose) {}

  StepAcceptance(Memory memory) {
    allowance = memory.cell("allowance", 0);
    lastLinear = memory.cell("last-linear", 0);
    steps = memory.cell("steps", 0);
    failures = memory.cell("failures", 0);
  }

  /**
   * Armijo's test, relaxed. After a long step, what is left of the tracker's error can outweigh the
   * next one. Going on is what removes that error, so rises are allowed if they die out
   * geometrically.
   */
  Decision judge(StepReport report, double objective) {
    // While the agents disagree, a small rise says nothing of the step, and going back would keep
    // the tracker's error for good.
    double allowed = Math.max(allowance.get(), report.agentsDisagree() ? lastLinear.get() / 2 : 0);
    boolean taken =
        report.finite()
            && report.change() < 1e-3 * Math.min(0, report.linear()) + allowed
            && report.objective() <= 2 * objective;
    boolean loose = report.agentsDisagree() && Math.abs(report.linear()) > 0.1 * lastLinear.get();
    allowance.set(0.1 * Math.max(allowance.get(), taken ? -0.1 * report.change() : 0));
    if (taken) {
      lastLinear.set(Math.abs(report.linear()));
    }
    steps.add(1);
    failures.add(taken ? 0 : 1);
    return new Decision(taken, loose);
  }

  void cancelAllowance() {
    allowance.set(0);
    lastLinear.set(0);
  }

  boolean provedHard() {
    return failures.get() >= FAILURES_OF_A_HARD_PROBLEM || steps.get() >= STEPS_OF_A_HARD_PROBLEM;
  }
}
