package io.dcatalyst.agent.solver.method;

import io.dcatalyst.agent.solver.InnerMethod;
import io.dcatalyst.agent.solver.Solver;

/** An inner method with no outer loop: each of its iterations counts as an outer one. */
public record Alone(InnerMethod inner) implements Solver {
  @Override
  public boolean step() {
    inner.iterate();
    return true;
  }

  @Override
  public double[] x() {
    return inner.x();
  }
}
