package io.dcatalyst.engine.solver.baseline;

import io.dcatalyst.engine.solver.Solver;
import io.dcatalyst.engine.solver.constants.Constants;
import io.dcatalyst.engine.solver.method.AlgorithmDefinition;
import io.dcatalyst.engine.solver.method.Coupling;
import io.dcatalyst.engine.solver.method.Laplacian;
import io.dcatalyst.engine.solver.method.LocalProblem;
import io.dcatalyst.engine.solver.method.Requirement;
import io.dcatalyst.engine.solver.method.SnapshotEstimator;
import java.util.Set;
import java.util.function.Function;

/** Acc-VR-EXTRA and Acc-VR-DIGing (Li, Lin and Fang): loopless Katyusha over a network. */
public final class AccVr implements Solver {
  private static final double C = 1 - Math.sqrt(0.5);

  public static final AlgorithmDefinition EXTRA =
      member(
          "acc-vr-extra",
          "stochastic: vr-extra with Katyusha momentum",
          f -> Coupling.extra(f, Laplacian.plain(f)));
  public static final AlgorithmDefinition EXTRA_CA =
      member(
          "acc-vr-extra-ca",
          "acc-vr-extra with Chebyshev gossip",
          f -> Coupling.extra(f, Laplacian.accelerated(f)));
  public static final AlgorithmDefinition DIGING =
      member(
          "acc-vr-diging",
          "stochastic: vr-diging with Katyusha momentum",
          f -> Coupling.diging(f, Laplacian.plain(f), C));
  public static final AlgorithmDefinition DIGING_CA =
      member(
          "acc-vr-diging-ca",
          "acc-vr-diging with Chebyshev gossip",
          f -> Coupling.diging(f, Laplacian.accelerated(f), C));

  private final Coupling coupling;
  private final SnapshotEstimator estimator;
  private final double alpha;
  private final double theta1;
  private final double theta2;
  private final double s;
  private final double[] x;
  private final double[] z;
  private final double[] dual;
  private final double[] y;
  private final double[] estimate;

  private static AlgorithmDefinition member(
      String name, String summary, Function<LocalProblem, Coupling> coupling) {
    return new AlgorithmDefinition(
        name,
        summary,
        Set.of(Requirement.SMOOTH, Requirement.STRONGLY_CONVEX),
        Set.of("step", "batch", "gossip_rounds"),
        f -> new AccVr(f, coupling.apply(f)));
  }

  private AccVr(LocalProblem f, Coupling coupling) {
    this.coupling = coupling;
    Constants c = f.constants();
    double mu = c.muMin();
    double kappa = coupling.kappa();
    double balanced =
        Math.max(Math.sqrt(c.n() * c.lBar() / mu), c.n())
            / Math.max(Math.sqrt(kappa * c.lMax() / mu), kappa);
    int batch = f.count("batch", () -> Math.min(c.n(), Math.max(balanced, c.lBar() / c.lMax())));
    double smoothness = Math.max(c.lMax(), c.lBar() / batch);
    alpha = f.number("step", () -> 1 / (2 * smoothness));
    theta1 = Math.min(Math.sqrt(kappa * mu / smoothness), 1) / 2;
    theta2 = c.lBar() / (2 * smoothness * batch);
    s = mu * alpha / theta1;
    estimator = new SnapshotEstimator(f, batch);
    x = f.point("x");
    z = f.point("z");
    dual = f.zeros("dual");
    y = f.scratch();
    estimate = f.scratch();
  }

  @Override
  public boolean step() {
    double[] w = estimator.snapshot();
    for (int i = 0; i < y.length; i++) {
      y[i] = theta1 * z[i] + theta2 * w[i] + (1 - theta1 - theta2) * x[i];
    }
    estimator.estimate(y, estimate);
    estimator.maybeRefresh(x);
    double[] pull = coupling.pull();
    for (int i = 0; i < y.length; i++) {
      double next =
          (s * y[i] + z[i] - (alpha * estimate[i] + dual[i]) / theta1 - pull[i]) / (1 + s);
      x[i] = y[i] + theta1 * (next - z[i]);
      z[i] = next;
    }
    coupling.exchange(z, theta1, dual);
    return true;
  }

  @Override
  public double[] x() {
    return x;
  }
}
