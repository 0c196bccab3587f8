package io.dcatalyst.engine.solver;

import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.common.problem.Problem;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.collective.Overlap;
import io.dcatalyst.engine.host.Memory;
import java.util.Optional;

/**
 * What a solver is built from.
 *
 * @param start the first x, the same on all agents and within any constraint; read-only
 * @param rows of all agents together
 * @param entries stored by all agents together, which is what one gradient costs
 * @param memory the solver's own scope
 * @param overlap present if the vectors have this agent's own features only
 */
public record SolverContext(
    Problem problem,
    double[] start,
    long rows,
    long entries,
    TrainingSpec spec,
    Collectives collectives,
    Memory memory,
    Diagnostics diagnostics,
    Optional<Overlap> overlap) {

  /** For agents whose vectors all have the same features. */
  public SolverContext(
      Problem problem,
      double[] start,
      long rows,
      long entries,
      TrainingSpec spec,
      Collectives collectives,
      Memory memory,
      Diagnostics diagnostics) {
    this(problem, start, rows, entries, spec, collectives, memory, diagnostics, Optional.empty());
  }
}
