package io.dcatalyst.engine.solver.method;

import io.dcatalyst.engine.solver.Algorithm;
import io.dcatalyst.engine.solver.ProblemTraits;
import io.dcatalyst.engine.solver.Solver;
import io.dcatalyst.engine.solver.SolverContext;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** A named method that is written against {@link LocalProblem}. */
public record AlgorithmDefinition(
    String name,
    String summary,
    Set<Requirement> needs,
    Set<String> parameters,
    Function<LocalProblem, Solver> factory)
    implements Algorithm {

  @Override
  public Optional<String> objection(ProblemTraits traits) {
    return needs.stream().sorted().flatMap(need -> need.objection(traits).stream()).findFirst();
  }

  @Override
  public Solver create(SolverContext context) {
    return factory.apply(new LocalProblem(context, SmoothPenalty.NONE));
  }
}
