package io.dcatalyst.engine.solver;

import io.dcatalyst.engine.certificate.Certifier;
import java.util.Optional;

/** One agent's program. Its state follows the rules of {@link io.dcatalyst.engine.host.Memory}. */
public interface Solver {
  /**
   * Does a short piece of work, after which the state may be saved.
   *
   * @return whether that ended an outer iteration; the same on every agent
   */
  boolean step();

  /** This agent's iterate; read-only. */
  double[] x();

  /**
   * Present for a solver that knows how far it has come; others are tested on a schedule. Asked
   * anew after every step.
   */
  default Optional<StoppingRule> stoppingRule(Certifier certifier) {
    return Optional.empty();
  }
}
