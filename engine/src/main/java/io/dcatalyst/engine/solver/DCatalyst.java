package io.dcatalyst.engine.solver;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.engine.host.Memory;

/**
 * The outer loop of Cao, Chen and Scutari: run the inner method on the problem plus a proximal
 * term, then move that term's centre ahead of the result. It knows nothing else of the method, and
 * it never communicates.
 */
public final class DCatalyst implements Solver {
  private final InnerMethod inner;
  private final Schedule schedule;
  private final double[] previous;
  private final double[] z;
  private final double[] nextZ;
  private final Memory.Cell k;
  private final Memory.Cell innerDone;

  public DCatalyst(InnerMethod inner, Schedule schedule, Memory memory) {
    this.inner = inner;
    this.schedule = schedule;
    previous = memory.once("previous", () -> inner.x().clone());
    z = memory.once("z", () -> inner.x().clone());
    nextZ = new double[z.length];
    k = memory.cell("k", 0);
    innerDone = memory.cell("inner-done", 0);
  }

  @Override
  public boolean step() {
    inner.iterate();
    innerDone.add(1);
    if (innerDone.count() < schedule.innerIterations(k.count())) {
      return false;
    }
    double[] x = inner.x();
    double momentum = schedule.momentum(k.count());
    for (int i = 0; i < z.length; i++) {
      nextZ[i] = x[i] + momentum * (x[i] - previous[i]);
    }
    inner.centreMoved(z, nextZ);
    Kernels.copy(nextZ, z);
    Kernels.copy(x, previous);
    innerDone.set(0);
    k.add(1);
    return true;
  }

  @Override
  public double[] x() {
    return inner.x();
  }
}
