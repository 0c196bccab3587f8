package io.dcatalyst.engine.solver;

import java.util.Optional;
import java.util.Set;

/** A method that users can name. */
public interface Algorithm {
  String name();

  /** One line for a listing. */
  String summary();

  /** The names that {@code --set} may give, besides {@code outer_iterations}. */
  Set<String> parameters();

  /** Why it cannot solve such a problem, worded to follow its name: "needs --l2 above 0". */
  Optional<String> objection(ProblemTraits traits);

  /** Whether an agent's vectors need a place for its own features only. */
  default boolean holdsOwnFeatures() {
    return false;
  }

  /** Builds one agent's solver. That may take rounds, inside {@code Memory.once}. */
  Solver create(SolverContext context);
}
