package io.dcatalyst.engine.solver.auto;

import io.dcatalyst.engine.solver.Algorithm;
import io.dcatalyst.engine.solver.ProblemTraits;
import io.dcatalyst.engine.solver.Solver;
import io.dcatalyst.engine.solver.SolverContext;
import io.dcatalyst.engine.solver.workingset.WorkingSet;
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
    return WorkingSet.around(AutoSolver::new, context);
  }
}
