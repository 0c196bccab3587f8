package io.dcatalyst.engine.solver.method;

import io.dcatalyst.engine.solver.InnerMethod;
import io.dcatalyst.engine.solver.Solver;

/** An inner method with no outer loop: each of its iterations counts as an outer one. */
public record Unaccelerated(InnerMethod inner) implements Solver {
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
