package io.dcatalyst.engine.solver.auto;

import io.dcatalyst.engine.host.Memory;

/** Decides which steps stand, and when a problem has proved hard. The same on all agents. */
final class StepAcceptance {
  private static final int FAILURES_OF_A_HARD_PROBLEM = 10;
  private static final int STEPS_OF_A_HARD_PROBLEM = 50;

  private final Memory.Cell allowance;
  private final Memory.Cell steps;
  private final Memory.Cell failures;

  StepAcceptance(Memory memory) {
    allowance = memory.cell("allowance", 0);
    steps = memory.cell("steps", 0);
    failures = memory.cell("failures", 0);
  }

  /** Armijo's test, relaxed: a small rise after a long step is allowed, if such rises die out. */
  boolean takes(StepReport report, double objective) {
    boolean taken =
        report.finite()
            && report.change() < 1e-3 * Math.min(0, report.linear()) + allowance.get()
            && report.objective() <= 2 * objective;
    allowance.set(0.1 * Math.max(allowance.get(), taken ? -0.1 * report.change() : 0));
    steps.add(1);
    failures.add(taken ? 0 : 1);
    return taken;
  }

  void cancelAllowance() {
    allowance.set(0);
  }

  boolean provedHard() {
    return failures.get() >= FAILURES_OF_A_HARD_PROBLEM || steps.get() >= STEPS_OF_A_HARD_PROBLEM;
  }
}
