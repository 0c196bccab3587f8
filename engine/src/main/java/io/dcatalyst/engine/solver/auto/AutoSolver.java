package io.dcatalyst.engine.solver.auto;

import io.dcatalyst.common.problem.Problem;
import io.dcatalyst.engine.certificate.Certifier;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.solver.DCatalyst;
import io.dcatalyst.engine.solver.SolverContext;
import io.dcatalyst.engine.solver.StoppingRule;
import io.dcatalyst.engine.solver.workingset.SparseSolver;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** DCatalyst around SONATA, and on a smooth problem that defeats it, Newton's method. */
final class AutoSolver implements SparseSolver {
  private final SolverContext context;
  private final ProgressEstimate progress;
  private final StepControl control;
  private final Restarts restarts;
  private final DCatalyst outer;
  private final Memory newtonMemory;
  private @Nullable ExactNewton newton;

  AutoSolver(SolverContext context) {
    this.context = context;
    Memory memory = context.memory();
    Memory inner = memory.scope("inner");
    Damping damping = new Damping(memory.scope("damping"));
    progress = new ProgressEstimate(context, memory.scope("forecast"));
    Continuation continuation = new Continuation(context.problem(), inner.scope("continuation"));
    LearnedCurvature curvature = new LearnedCurvature(context, inner);
    control = new StepControl(context, damping, progress, continuation, curvature, inner);
    AdaptiveSonata sonata =
        new AdaptiveSonata(context, continuation::problem, curvature, control, inner);
    restarts = new Restarts(context, sonata, control, continuation, inner);
    outer = new DCatalyst(restarts, damping, memory.scope("outer"));
    newtonMemory = memory.scope("newton");
    newton = ExactNewton.hasBegun(newtonMemory) ? startNewton() : null;
  }

  @Override
  public boolean step() {
    boolean ended = newton != null ? newton.step() : outer.step();
    if (newton == null && needsNewton()) {
      newton = startNewton();
    }
    return ended;
  }

  /**
   * Classes with no penalty lead into flat valleys, where a step gains nothing although the optimum
   * is far. There a test costs as much as a Newton step, so one that fails is reason enough.
   */
  private boolean needsNewton() {
    Problem problem = context.problem();
    boolean failed =
        (!problem.certifiable() && problem.data().loss().classifies())
            ? progress.failedTests() > 0 || control.provedHard()
            : progress.failedTests() > 2 && progress.settled();
    return problem.penalty().isZero() && (failed || progress.stalled());
  }

  private ExactNewton startNewton() {
    return new ExactNewton(context, restarts::bestPoint, newtonMemory);
  }

  @Override
  public double[] x() {
    return newton != null ? newton.x() : outer.x();
  }

  @Override
  public double[] candidate() {
    return newton != null
        ? newton.x()
        : restarts.candidate(progress.worthTesting(false) && !progress.settled());
  }

  @Override
  public Optional<StoppingRule> stoppingRule(Certifier certifier) {
    StoppingRule estimated = new EstimatedStopping(context, certifier, progress, control, restarts);
    return Optional.of(newton != null ? newton : estimated);
  }
}
