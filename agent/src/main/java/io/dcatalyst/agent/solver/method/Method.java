package io.dcatalyst.agent.solver.method;

import io.dcatalyst.agent.solver.Algorithm;
import io.dcatalyst.agent.solver.Solver;
import io.dcatalyst.agent.solver.SolverContext;
import io.dcatalyst.agent.solver.Traits;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** A named method that is written against {@link LocalProblem}. */
public record Method(
    String name,
    String summary,
    Set<Needs> needs,
    Set<String> parameters,
    Function<LocalProblem, Solver> factory)
    implements Algorithm {

  @Override
  public Optional<String> objection(Traits traits) {
    return needs.stream().sorted().flatMap(need -> need.objection(traits).stream()).findFirst();
  }

  @Override
  public Solver create(SolverContext context) {
    return factory.apply(new LocalProblem(context, SmoothPenalty.NONE));
  }
}
