package io.dcatalyst.spi;

import java.util.Set;

/**
 * A decentralized method, written as one agent's program. {@code --algorithm NAME} runs it alone,
 * and {@code --algorithm dcatalyst-NAME} inside DCatalyst's accelerating outer loop. Either way it
 * gets the stopping test, checkpoints and both transports.
 */
public interface MethodPlugin {
  /** {@return the name for {@code --algorithm}} */
  String name();

  /** {@return one line for {@code dcatalyst algorithms}} */
  default String summary() {
    return "a plug-in";
  }

  /** {@return whether it calls {@link Subproblem#prox}; if not, it is refused any r(x)} */
  default boolean usesProx() {
    return false;
  }

  /** {@return the names that it passes to {@link Subproblem#parameter}} */
  default Set<String> parameters() {
    return Set.of();
  }

  /**
   * Tells the outer loop how fast the method is on its subproblems, whose condition number is at
   * most 2. The loop runs this many iterations on each, times the logarithm that its theory asks
   * for. {@code --set inner_iterations} overrides the product.
   *
   * @param rho see {@link Subproblem#rho}
   * @return about how many iterations cut the error of such a problem by a factor of e
   */
  default double timeConstant(double rho) {
    return 1 / (1 - rho);
  }

  /**
   * Sets the method up on one agent. After a crash this is called again, and the saved vectors then
   * hold the checkpoint; so it must neither write to them nor gossip.
   *
   * @param f this agent's function, its neighbours and its saved vectors
   * @return the method's iteration
   */
  Iteration start(Subproblem f);

  /** One agent's iteration. */
  @FunctionalInterface
  interface Iteration {
    /** Moves {@link Subproblem#x}. All agents must gossip the same lengths in the same order. */
    void iterate();
  }
}
