package io.dcatalyst.engine.solver.paper;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.engine.collective.Polynomial;
import io.dcatalyst.engine.solver.InnerMethod;
import io.dcatalyst.engine.solver.method.Accelerable;
import io.dcatalyst.engine.solver.method.LocalProblem;
import io.dcatalyst.engine.solver.method.Requirement;
import io.dcatalyst.engine.solver.method.SnapshotEstimator;
import io.dcatalyst.engine.solver.method.Tuning;
import java.util.Set;

/** PMGT-LSVRG (Ye, Xiong and Zhang): gradient tracking of a variance-reduced estimate. */
public final class PmgtLsvrg implements InnerMethod {
  public static final Accelerable METHOD =
      new Accelerable(
          "pmgt-lsvrg",
          "stochastic: loopless SVRG with gradient tracking and FastMix",
          Set.of(Requirement.STRONGLY_CONVEX),
          Set.of("step", "batch", "gossip_rounds"),
          new PmgtLsvrgTuning());

  /** The theory's δ = L̄/n − μ and T ∝ n, for n/b batches of smoothness 1/step. */
  private static final class PmgtLsvrgTuning implements Tuning {
    @Override
    public InnerMethod create(LocalProblem f) {
      return new PmgtLsvrg(f);
    }

    @Override
    public double delta(LocalProblem f) {
      return 1 / (step(f) * batches(f)) - mu(f);
    }

    @Override
    public double innerIterations(LocalProblem f, double delta) {
      return 2 * (1 + 1 / (step(f) * (mu(f) + delta)));
    }

    private static double batches(LocalProblem f) {
      return Math.max(1, (double) f.constants().n() / batch(f));
    }
  }

  private final LocalProblem f;
  private final double eta;
  private final Polynomial fastMix;
  private final SnapshotEstimator estimator;
  private final double[] x;
  private final double[] g;
  private final double[] y;
  private final double[] next;

  private PmgtLsvrg(LocalProblem f) {
    this.f = f;
    eta = step(f);
    fastMix =
        Polynomial.fastMix(f.rho(), f.count("gossip_rounds", () -> 2 / Math.sqrt(1 - f.rho())));
    estimator = new SnapshotEstimator(f, batch(f));
    x = f.point("x");
    g = f.memory().once("g", estimator.snapshotGradient()::clone);
    y = f.memory().once("y", g::clone);
    next = f.scratch();
  }

  private static int batch(LocalProblem f) {
    return f.count("batch", () -> Math.sqrt(f.constants().n()));
  }

  /** The theory's 1/(16·L̄) is for one row, and some five times smaller than it need be. */
  private static double step(LocalProblem f) {
    return f.number("step", () -> 1 / (f.constants().lMax() + 2 * f.constants().lBar() / batch(f)));
  }

  @Override
  public void iterate() {
    estimator.maybeRefresh(x);
    Kernels.axpy(-eta, y, x);
    f.prox(x, eta);
    f.gossip(fastMix, x);
    estimator.estimate(x, next);
    for (int i = 0; i < y.length; i++) {
      y[i] += next[i] - g[i];
    }
    Kernels.copy(next, g);
    f.gossip(fastMix, y);
  }

  @Override
  public double[] x() {
    return x;
  }

  @Override
  public void centreMoved(double[] from, double[] to) {
    f.shiftGradients(from, to, y, g, estimator.snapshotGradient());
  }
}
