package io.dcatalyst.engine.solver.auto;

import io.dcatalyst.common.problem.Problem;
import io.dcatalyst.engine.host.Memory;

/**
 * A way round problems whose penalty is tiny beside the loss, such as separable classes. There the
 * loss acts as a wall, which Newton steps keep hitting. So the loss is softened by a large factor,
 * and hardened again in stages, each of which starts close to its own solution.
 */
final class Continuation {
  private static final double LEAST_SOFTENING = 30;
  private static final double HARDENING = 5;
  private static final int LONGEST_STAGE = 40;

  private final Problem problem;
  private final Memory.Cell softening;
  private final Memory.Cell tried;
  private final Memory.Cell stageSteps;
  private final Memory.Cell smallSteps;

  Continuation(Problem problem, Memory memory) {
    this.problem = problem;
    softening = memory.cell("softening", 1);
    tried = memory.cell("tried", 0);
    stageSteps = memory.cell("stage-steps", 0);
    smallSteps = memory.cell("small-steps", 0);
  }

  /** The problem of the present stage. */
  Problem problem() {
    return new Problem(problem.data().times(1 / softening.get()), problem.l2(), problem.penalty());
  }

  boolean active() {
    return softening.get() > 1;
  }

  void observe(StepReport report, boolean taken) {
    stageSteps.add(1);
    boolean small = Math.abs(report.linear()) < 1e-4 * report.objective();
    smallSteps.set(taken && small ? smallSteps.get() + 1 : 0);
  }

  /** {@code fall} is the first objective over the present one. */
  boolean worthStarting(double fall) {
    return tried.get() == 0 && problem.certifiable() && fall > LEAST_SOFTENING;
  }

  /** The first stage's loss is about as large as its penalty. */
  void start(double fall) {
    tried.set(1);
    enter(Math.min(1e18, fall));
  }

  boolean stageDone() {
    return active() && (smallSteps.get() >= 2 || stageSteps.get() >= LONGEST_STAGE);
  }

  void nextStage() {
    enter(Math.max(1, softening.get() / HARDENING));
  }

  private void enter(double factor) {
    softening.set(factor);
    stageSteps.set(0);
    smallSteps.set(0);
  }
}
