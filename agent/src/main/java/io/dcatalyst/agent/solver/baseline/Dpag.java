package io.dcatalyst.agent.solver.baseline;

import io.dcatalyst.agent.solver.Solver;
import io.dcatalyst.agent.solver.method.LocalProblem;
import io.dcatalyst.agent.solver.method.Method;
import io.dcatalyst.agent.solver.method.Needs;
import io.dcatalyst.common.kernel.Kernels;
import java.util.Set;

/** DPAG (Ye, Zhou, Luo and Zhang): accelerated proximal gradient, with three gossips a step. */
public final class Dpag implements Solver {
  public static final Method METHOD =
      new Method(
          "dpag",
          "accelerated proximal gradient with gradient tracking",
          Set.of(Needs.STRONGLY_CONVEX),
          MultiConsensus.PARAMETERS,
          Dpag::new);

  private final LocalProblem f;
  private final MultiConsensus tuning;
  private final double[] x;
  private final double[] y;
  private final double[] g;
  private final double[] tracker;
  private final double[] next;

  private Dpag(LocalProblem f) {
    this.f = f;
    tuning = MultiConsensus.of(f);
    x = f.point("x");
    y = f.point("y");
    g = f.firstGradient("g");
    tracker = f.memory().once("tracker", g::clone);
    next = f.scratch();
  }

  @Override
  public boolean step() {
    Kernels.combine(1, y, -tuning.step(), tracker, next);
    f.prox(next, tuning.step());
    f.peers().gossip(tuning.fastMix(), next);

    Kernels.combine(1 + tuning.momentum(), next, -tuning.momentum(), x, y);
    Kernels.copy(next, x);
    f.peers().gossip(tuning.fastMix(), y);

    Kernels.axpy(-1, g, tracker);
    f.gradient(y, g);
    Kernels.axpy(1, g, tracker);
    f.peers().gossip(tuning.fastMix(), tracker);
    return true;
  }

  @Override
  public double[] x() {
    return x;
  }
}
