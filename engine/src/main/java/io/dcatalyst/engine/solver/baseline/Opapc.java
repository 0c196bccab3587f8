package io.dcatalyst.engine.solver.baseline;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.engine.solver.Solver;
import io.dcatalyst.engine.solver.method.AlgorithmDefinition;
import io.dcatalyst.engine.solver.method.Laplacian;
import io.dcatalyst.engine.solver.method.LocalProblem;
import io.dcatalyst.engine.solver.method.Requirement;
import java.util.Set;

/** OPAPC (Kovalev, Salim and Richtárik): an accelerated primal-dual predictor and corrector. */
public final class Opapc implements Solver {
  public static final AlgorithmDefinition METHOD =
      new AlgorithmDefinition(
          "opapc",
          "optimal primal-dual method with Chebyshev gossip",
          Set.of(Requirement.SMOOTH, Requirement.STRONGLY_CONVEX),
          Set.of("L_max", "step", "gossip_rounds"),
          Opapc::new);

  private final LocalProblem f;
  private final Laplacian laplacian;
  private final double mu;
  private final double tau;
  private final double eta;
  private final double[] x;
  private final double[] xf;
  private final double[] dual;
  private final double[] h;
  private final double[] predicted;

  private Opapc(LocalProblem f) {
    this.f = f;
    laplacian = Laplacian.accelerated(f);
    mu = f.constants().muMin();
    double lMax = f.constants().lMax();
    tau = Math.min(1, Math.sqrt(mu / (laplacian.gap() * lMax)) / 2);
    eta = f.number("step", () -> 1 / (4 * tau * lMax));
    x = f.point("x");
    xf = f.point("xf");
    dual = f.zeros("dual");
    h = f.scratch();
    predicted = f.scratch();
  }

  @Override
  public boolean step() {
    double[] xg = xf;
    Kernels.combine(tau, x, 1 - tau, xf, xg);
    f.gradient(xg, h);
    for (int i = 0; i < x.length; i++) {
      predicted[i] = (x[i] - eta * (h[i] - mu * xg[i] + dual[i])) / (1 + eta * mu);
    }
    double[] dualStep = h;
    laplacian.apply(1 / eta, predicted, dualStep);
    for (int i = 0; i < x.length; i++) {
      dual[i] += dualStep[i];
      double corrected = predicted[i] - eta * dualStep[i] / (1 + eta * mu);
      xf[i] = xg[i] + 2 * tau / (2 - tau) * (corrected - x[i]);
      x[i] = corrected;
    }
    return true;
  }

  @Override
  public double[] x() {
    return x;
  }
}
