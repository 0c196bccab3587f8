package io.dcatalyst.engine.solver.auto;

import io.dcatalyst.common.options.Options;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.solver.SolverContext;

/**
 * Follows the objective and the estimated gap, which all agents hear alike, to tell when the
 * stopping test will pass and when progress has ended.
 */
final class ProgressEstimate {
  /** Iterations without progress after which the agents check each other. */
  private static final int PATIENCE = 20;

  /** So many checks with no progress between them mean that rounding errors have taken over. */
  private static final int MOST_FRUITLESS_CHECKS = 5;

  /** So many steps in a row that promise less than a rounding error mean that u has settled. */
  private static final int FLAT_STEPS = 6;

  private final double tolerance;
  private final Memory.Cell objective;
  private final Memory.Cell gap;
  private final Memory.Cell rate;
  private final Memory.Cell optimism;
  private final Memory.Cell pause;
  private final Memory.Cell failedTests;
  private final Memory.Cell gained;
  private final Memory.Cell bestGap;
  private final Memory.Cell idle;
  private final Memory.Cell flat;
  private final Memory.Cell fruitlessChecks;

  ProgressEstimate(SolverContext context, Memory memory) {
    tolerance = context.spec().get(Options.TOL);
    objective = memory.cell("objective", Double.NaN);
    gap = memory.cell("gap", Double.NaN);
    rate = memory.cell("rate", 1);
    optimism = memory.cell("optimism", 1);
    pause = memory.cell("pause", 0);
    failedTests = memory.cell("failed-tests", 0);
    gained = memory.cell("gained", 0);
    bestGap = memory.cell("best-gap", Double.MAX_VALUE);
    flat = memory.cell("flat", 0);
    idle = memory.cell("idle", 0);
    fruitlessChecks = memory.cell("fruitless-checks", 0);
  }

  double objective() {
    return objective.get();
  }

  double gap() {
    return gap.get();
  }

  /** Forgets the progress made on another problem. */
  void reset() {
    gap.set(Double.NaN);
    bestGap.set(Double.MAX_VALUE);
    flat.set(0);
    progressed();
  }

  void start(double exactObjective) {
    objective.set(exactObjective);
  }

  void observe(StepReport report, boolean stepTaken, double newGap) {
    rate.set(stepTaken && newGap < gap.get() ? newGap / gap.get() : 1);
    gap.set(newGap);
    if (stepTaken) {
      objective.set(report.objective());
      gained.add(-report.change());
    }
    flat.set(Math.abs(report.linear()) < 1e-13 * objective.get() ? flat.get() + 1 : 0);
    pause.add(-1);
    idle.add(1);
    if (gained.get() > 1e-11 * objective.get()) {
      gained.set(0);
      progressed();
    }
    if (newGap < 0.7 * bestGap.get()) {
      bestGap.set(newGap);
      progressed();
    }
  }

  private void progressed() {
    idle.set(0);
    fruitlessChecks.set(0);
  }

  /** The candidate is a step beyond the known gap. */
  private double expectedGap() {
    return gap.get() * rate.get() * optimism.get();
  }

  /** {@code anyway} skips the estimate, but not the pause after a failed test. */
  boolean worthTesting(boolean anyway) {
    return pause.get() <= 0 && (anyway || expectedGap() <= tolerance || settled());
  }

  boolean settled() {
    return flat.get() >= FLAT_STEPS;
  }

  /** Whether, at the present rate, this many more iterations will do. */
  boolean endsWithin(int iterations) {
    return expectedGap() * StrictMath.pow(rate.get(), iterations) <= tolerance;
  }

  void testFailed(double trueGap) {
    failedTests.add(1);
    pause.set(Math.min(PATIENCE, settled() ? 4 * failedTests.get() : failedTests.get()));
    if (trueGap > gap.get()) {
      // The estimate misses something, such as an intercept's share.
      optimism.set(Math.min(1e4, Math.max(optimism.get(), trueGap / gap.get())));
    }
  }

  long failedTests() {
    return failedTests.count();
  }

  boolean stuck() {
    return idle.get() >= PATIENCE;
  }

  void checked() {
    idle.set(0);
    fruitlessChecks.add(1);
  }

  boolean stalled() {
    return fruitlessChecks.get() > MOST_FRUITLESS_CHECKS;
  }
}
