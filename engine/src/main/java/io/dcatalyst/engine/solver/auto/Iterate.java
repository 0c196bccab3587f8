package io.dcatalyst.engine.solver.auto;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.common.problem.Problem;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.collective.Exchange;
import io.dcatalyst.engine.host.Disclosure;
import io.dcatalyst.engine.host.Memory;

/**
 * SONATA's state on one agent.
 *
 * @param local where this agent last took its gradient: its own step's result, with exact zeros
 * @param f f_i there
 * @param g ∇f_i there
 * @param x one agent's {@code local}. Those of others differ only on another kind of processor
 * @param y the mean of all g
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

  Exchange agreeing(Collectives collectives) {
    return collectives.broadcasting(Disclosure.MODEL, x);
  }

  Exchange averaging(Collectives collectives) {
    Kernels.copy(g, y);
    Kernels.scale(1.0 / collectives.size(), y);
    return collectives.summingSoon(Disclosure.GRADIENT, y);
  }

  void copyFrom(Iterate other) {
    Kernels.copy(other.local, local);
    f.set(other.f.get());
    Kernels.copy(other.g, g);
    Kernels.copy(other.x, x);
    Kernels.copy(other.y, y);
  }
}
