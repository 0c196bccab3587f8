package io.dcatalyst.engine.solver.paper;

import io.dcatalyst.engine.solver.InnerMethod;
import io.dcatalyst.engine.solver.constants.Constants;
import io.dcatalyst.engine.solver.method.Accelerable;
import io.dcatalyst.engine.solver.method.Coupling;
import io.dcatalyst.engine.solver.method.Laplacian;
import io.dcatalyst.engine.solver.method.LocalProblem;
import io.dcatalyst.engine.solver.method.Requirement;
import io.dcatalyst.engine.solver.method.SnapshotEstimator;
import io.dcatalyst.engine.solver.method.Tuning;
import java.util.Set;

/** VR-EXTRA (Li, Lin and Fang); with the other {@link Coupling} it is their VR-DIGing. */
public final class VrExtra implements InnerMethod {
  public static final Accelerable METHOD =
      new Accelerable(
          "vr-extra",
          "stochastic: EXTRA with loopless SVRG",
          Set.of(Requirement.SMOOTH, Requirement.STRONGLY_CONVEX),
          Set.of("step", "batch", "gossip_rounds"),
          new VrExtraTuning());

  private static final class VrExtraTuning implements Tuning {
    @Override
    public InnerMethod create(LocalProblem f) {
      return new VrExtra(f, Coupling.extra(f, Laplacian.plain(f)));
    }

    /** Time for a new snapshot, and for the dual to cross the graph. */
    @Override
    public double innerIterations(LocalProblem f, double delta) {
      double gap = Laplacian.plain(f).gap();
      return (double) f.constants().n() / batch(f, 2 / gap, delta) + 1 / gap;
    }
  }

  private final LocalProblem f;
  private final Coupling coupling;
  private final SnapshotEstimator estimator;
  private final double alpha;
  private final double[] x;
  private final double[] dual;
  private final double[] estimate;

  public VrExtra(LocalProblem f, Coupling coupling) {
    this.f = f;
    this.coupling = coupling;
    int batch = batch(f, coupling.kappa(), 0);
    alpha = f.number("step", () -> 1 / (f.constants().lMax() + 2 * f.constants().lBar() / batch));
    estimator = new SnapshotEstimator(f, batch);
    x = f.point("x");
    dual = f.zeros("dual");
    estimate = f.scratch();
  }

  /** The theory's batch for f with a further proximal term δ. */
  private static int batch(LocalProblem f, double kappa, double delta) {
    Constants c = f.constants();
    double mu = c.muMin() + delta;
    double balanced =
        Math.max(c.lBar() + delta, c.n() * mu) / Math.max(c.lMax() + delta, kappa * mu);
    return f.count("batch", () -> Math.min(c.n(), balanced));
  }

  @Override
  public void iterate() {
    estimator.estimate(x, estimate);
    estimator.maybeRefresh(x);
    double[] pull = coupling.pull();
    for (int i = 0; i < x.length; i++) {
      x[i] -= alpha * estimate[i] + dual[i] + pull[i];
    }
    coupling.exchange(x, 1, dual);
  }

  @Override
  public double[] x() {
    return x;
  }

  /** The dual must not shift: the limit is optimal only while the duals sum to 0. */
  @Override
  public void centreMoved(double[] from, double[] to) {
    f.shiftGradients(from, to, estimator.snapshotGradient());
  }
}
