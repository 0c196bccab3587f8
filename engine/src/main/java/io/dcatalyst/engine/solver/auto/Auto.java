package io.dcatalyst.engine.solver.auto;

import io.dcatalyst.engine.certificate.Certifier;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.solver.Algorithm;
import io.dcatalyst.engine.solver.DCatalyst;
import io.dcatalyst.engine.solver.ProblemTraits;
import io.dcatalyst.engine.solver.Solver;
import io.dcatalyst.engine.solver.SolverContext;
import io.dcatalyst.engine.solver.StoppingRule;
import java.util.Optional;
import java.util.Set;

/** Puts the default solver together. It takes every problem, and has nothing to tune. */
public final class Auto implements Algorithm {
  @Override
  public String name() {
    return "auto";
  }

  @Override
  public String summary() {
    return "DCatalyst around SONATA with learned curvature and damping; nothing to tune";
  }

  @Override
  public Set<String> parameters() {
    return Set.of();
  }

  @Override
  public Optional<String> objection(ProblemTraits traits) {
    return Optional.empty();
  }

  @Override
  public Solver create(SolverContext context) {
    Memory memory = context.memory();
    Memory inner = memory.scope("inner");
    Damping damping = new Damping(memory.scope("damping"));
    ProgressEstimate progress = new ProgressEstimate(context, memory.scope("forecast"));
    Continuation continuation = new Continuation(context.problem(), inner.scope("continuation"));
    LearnedCurvature curvature = new LearnedCurvature(context, inner);
    StepControl control =
        new StepControl(context, damping, progress, continuation, curvature, inner);
    AdaptiveSonata sonata =
        new AdaptiveSonata(context, continuation::problem, curvature, control, inner);
    Restarts restarts = new Restarts(context, sonata, control, continuation, inner);
    DCatalyst outer = new DCatalyst(restarts, damping, memory.scope("outer"));
    return new Solver() {
      @Override
      public boolean step() {
        return outer.step();
      }

      @Override
      public double[] x() {
        return outer.x();
      }

      @Override
      public Optional<StoppingRule> stoppingRule(Certifier certifier) {
        return Optional.of(
            new EstimatedStopping(context, certifier, progress, restarts, curvature));
      }
    };
  }
}
