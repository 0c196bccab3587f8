package io.dcatalyst.engine.solver.baseline;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.engine.solver.Solver;
import io.dcatalyst.engine.solver.method.AlgorithmDefinition;
import io.dcatalyst.engine.solver.method.LocalProblem;
import io.dcatalyst.engine.solver.method.Requirement;
import java.util.Set;

/** DPAG (Ye, Zhou, Luo and Zhang): accelerated proximal gradient, with three gossips a step. */
public final class Dpag implements Solver {
  public static final AlgorithmDefinition METHOD =
      new AlgorithmDefinition(
          "dpag",
          "accelerated proximal gradient with gradient tracking",
          Set.of(Requirement.STRONGLY_CONVEX),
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
    f.gossip(tuning.fastMix(), next);

    Kernels.combine(1 + tuning.momentum(), next, -tuning.momentum(), x, y);
    Kernels.copy(next, x);
    f.gossip(tuning.fastMix(), y);

    Kernels.axpy(-1, g, tracker);
    f.gradient(y, g);
    Kernels.axpy(1, g, tracker);
    f.gossip(tuning.fastMix(), tracker);
    return true;
  }

  @Override
  public double[] x() {
    return x;
  }
}
