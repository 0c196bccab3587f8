package io.dcatalyst.engine.solver.baseline;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.solver.Solver;
import io.dcatalyst.engine.solver.method.AlgorithmDefinition;
import io.dcatalyst.engine.solver.method.Laplacian;
import io.dcatalyst.engine.solver.method.LocalProblem;
import java.util.Set;

/** APM (Li, Fang, Yin and Lin) for a cheap prox: disagreement has a price that keeps rising. */
public final class Apm implements Solver {
  public static final AlgorithmDefinition METHOD =
      new AlgorithmDefinition(
          "apm",
          "accelerated penalty method; sublinear on every problem",
          Set.of(),
          Set.of("L_max", "penalty", "gossip_rounds"),
          Apm::new);

  private final LocalProblem f;
  private final Laplacian laplacian;
  private final double lMax;
  private final double firstPenalty;
  private final Memory.Cell iterations;
  private final double[] x;
  private final double[] previous;
  private final double[] y;
  private final double[] g;
  private final double[] pull;

  private Apm(LocalProblem f) {
    this.f = f;
    laplacian = Laplacian.plain(f);
    lMax = f.constants().lMax();
    firstPenalty = f.number("penalty", () -> 0.01 * lMax / Math.sqrt(laplacian.gap()));
    iterations = f.memory().cell("k", 0);
    x = f.point("x");
    previous = f.point("previous");
    y = f.scratch();
    g = f.scratch();
    pull = f.scratch();
  }

  @Override
  public boolean step() {
    double k = iterations.get();
    double momentum = Math.max(k - 1, 0) / (k + 1);
    double penalty = firstPenalty * (k + 1);
    double step = 1 / (lMax + penalty);
    Kernels.combine(1 + momentum, x, -momentum, previous, y);
    Kernels.copy(x, previous);
    f.gradient(y, g);
    laplacian.apply(penalty, y, pull);
    for (int i = 0; i < x.length; i++) {
      x[i] = y[i] - step * (g[i] + pull[i]);
    }
    f.prox(x, step);
    iterations.add(1);
    return true;
  }

  @Override
  public double[] x() {
    return x;
  }
}
