package io.dcatalyst.engine.solver.baseline;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.engine.solver.Solver;
import io.dcatalyst.engine.solver.method.AlgorithmDefinition;
import io.dcatalyst.engine.solver.method.LocalProblem;
import io.dcatalyst.engine.solver.method.Requirement;
import java.util.Set;

/** Mudag (Ye, Luo, Zhou and Zhang): accelerated gradient descent, with one gossip a step. */
public final class Mudag implements Solver {
  public static final AlgorithmDefinition METHOD =
      new AlgorithmDefinition(
          "mudag",
          "accelerated gradient descent with multi-consensus",
          Set.of(Requirement.SMOOTH, Requirement.STRONGLY_CONVEX),
          MultiConsensus.PARAMETERS,
          Mudag::new);

  private final LocalProblem f;
  private final MultiConsensus tuning;
  private final double[] x;
  private final double[] y;

  /** The last gradient step y − η∇f_i(y) before its gossip; x differs from it by the tracking. */
  private final double[] lastDescent;

  private final double[] next;

  private Mudag(LocalProblem f) {
    this.f = f;
    tuning = MultiConsensus.of(f);
    x = f.point("x");
    y = f.point("y");
    lastDescent = f.point("last-descent");
    next = f.scratch();
  }

  @Override
  public boolean step() {
    f.gradient(y, next);
    for (int i = 0; i < x.length; i++) {
      double descent = y[i] - tuning.step() * next[i];
      next[i] = descent + (x[i] - lastDescent[i]);
      lastDescent[i] = descent;
    }
    f.gossip(tuning.fastMix(), next);
    Kernels.combine(1 + tuning.momentum(), next, -tuning.momentum(), x, y);
    Kernels.copy(next, x);
    return true;
  }

  @Override
  public double[] x() {
    return x;
  }
}
