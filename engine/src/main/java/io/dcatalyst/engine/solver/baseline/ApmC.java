package io.dcatalyst.engine.solver.baseline;

import static io.dcatalyst.engine.solver.method.LocalProblem.atLeastOne;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.engine.collective.Polynomial;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.solver.Solver;
import io.dcatalyst.engine.solver.method.AlgorithmDefinition;
import io.dcatalyst.engine.solver.method.LocalProblem;
import io.dcatalyst.engine.solver.method.Momentum;
import io.dcatalyst.engine.solver.method.Requirement;
import java.util.Set;

/** APM-C (Li, Fang, Yin and Lin): Nesterov's method with ever more gossip after each step. */
public final class ApmC implements Solver {
  public static final AlgorithmDefinition METHOD =
      new AlgorithmDefinition(
          "apm-c",
          "accelerated penalty method with ever longer gossip",
          Set.of(Requirement.SMOOTH),
          Set.of("L_max", "penalty", "gossip_factor"),
          ApmC::new);

  private final LocalProblem f;
  private final double lMax;
  private final boolean stronglyConvex;
  private final double penalty;
  private final double gossipFactor;
  private final Momentum momentum;
  private final Memory.Cell iterations;
  private final double[] x;
  private final double[] y;
  private final double[] z;
  private final double[] mixed;

  private ApmC(LocalProblem f) {
    this.f = f;
    lMax = f.constants().lMax();
    double mu = f.constants().muMin();
    stronglyConvex = mu > 0;
    penalty = f.number("penalty", () -> 100 * lMax);
    gossipFactor = f.number("gossip_factor", () -> 1) / Math.sqrt(1 - f.rho());
    momentum = new Momentum(mu / lMax, 1, f.memory());
    iterations = f.memory().cell("k", 0);
    x = f.point("x");
    y = f.point("y");
    z = f.scratch();
    mixed = f.scratch();
  }

  @Override
  public boolean step() {
    double k = iterations.get();
    double theta = momentum.alpha();
    f.gradient(y, z);
    Kernels.combine(1, y, -1 / lMax, z, z);

    Kernels.copy(z, mixed);
    // With a tiny θ, the theory's kθ would stay at one round for long enough to diverge.
    int rounds =
        atLeastOne(gossipFactor * (stronglyConvex ? Math.max(1, k * theta) : StrictMath.log1p(k)));
    f.gossip(Polynomial.fastMix(f.rho(), rounds), mixed);
    double own = lMax * (stronglyConvex ? StrictMath.pow(1 - theta, k + 1) : theta * theta);
    Kernels.combine(own / (own + penalty), z, penalty / (own + penalty), mixed, z);

    double weight = momentum.next();
    Kernels.combine(1 + weight, z, -weight, x, y);
    Kernels.copy(z, x);
    iterations.add(1);
    return true;
  }

  @Override
  public double[] x() {
    return x;
  }
}
