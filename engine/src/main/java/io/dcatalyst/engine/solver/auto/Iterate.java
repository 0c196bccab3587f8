package io.dcatalyst.engine.solver.auto;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.common.problem.Problem;
import io.dcatalyst.engine.host.Memory;

/**
 * SONATA's state on one agent.
 *
 * @param local where this agent last took its gradient: its own step's result, with exact zeros
 * @param f f_i there
 * @param g ∇f_i there
 * @param x {@code local} after gossip
 * @param y tracks the mean gradient: the sum of all y equals the sum of all g
 */
record Iterate(double[] local, Memory.Cell f, double[] g, double[] x, double[] y) {
  static Iterate in(Memory memory, int dimension) {
    return new Iterate(
        memory.vector("local", dimension),
        memory.cell("f", 0),
        memory.vector("g", dimension),
        memory.vector("x", dimension),
        memory.vector("y", dimension));
  }

  /** Evaluates at {@code local}, and sets x to it. */
  void evaluate(Problem problem) {
    f.set(problem.evaluate(local, g));
    Kernels.copy(local, x);
  }

  /** Gossip has negative weights, so x may have left the bounds by a little. */
  void settle(Problem problem) {
    problem.penalty().prox(x, 0);
  }

  void copyFrom(Iterate other) {
    Kernels.copy(other.local, local);
    f.set(other.f.get());
    Kernels.copy(other.g, g);
    Kernels.copy(other.x, x);
    Kernels.copy(other.y, y);
  }
}
