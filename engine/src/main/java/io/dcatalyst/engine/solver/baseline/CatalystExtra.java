package io.dcatalyst.engine.solver.baseline;

import static io.dcatalyst.engine.solver.method.LocalProblem.atLeastOne;

import io.dcatalyst.engine.solver.InnerMethod;
import io.dcatalyst.engine.solver.Solver;
import io.dcatalyst.engine.solver.method.Accelerable;
import io.dcatalyst.engine.solver.method.AlgorithmDefinition;
import io.dcatalyst.engine.solver.method.Coupling;
import io.dcatalyst.engine.solver.method.Laplacian;
import io.dcatalyst.engine.solver.method.LocalProblem;
import io.dcatalyst.engine.solver.method.Momentum;
import io.dcatalyst.engine.solver.method.Requirement;
import io.dcatalyst.engine.solver.method.Unaccelerated;
import java.util.Set;
import java.util.function.LongToIntFunction;

/** Catalyst-EXTRA (Li and Lin). Its outer recursion is DCatalyst's, with a tuning of its own. */
public final class CatalystExtra implements InnerMethod {
  public static final AlgorithmDefinition METHOD =
      new AlgorithmDefinition(
          "catalyst-extra",
          "Li and Lin's Catalyst around EXTRA",
          Set.of(Requirement.SMOOTH),
          Set.of("L_max", "delta", "step", "inner_iterations", "inner_factor", "gossip_rounds"),
          CatalystExtra::accelerated);

  private final LocalProblem f;
  private final Coupling coupling;
  private final double alpha;
  private final double beta;
  private final double[] x;
  private final double[] dual;
  private final double[] g;

  private CatalystExtra(LocalProblem f) {
    this.f = f;
    coupling = Coupling.extra(f, Laplacian.plain(f));
    beta = f.constants().lMax();
    alpha = f.number("step", () -> 1 / beta);
    x = f.point("x");
    dual = f.zeros("dual");
    g = f.scratch();
  }

  private static Solver accelerated(LocalProblem f) {
    double chi = 1 / Laplacian.plain(f).gap();
    double lMax = f.constants().lMax();
    double mu = f.constants().muMin();
    double tau = f.number("delta", () -> Math.max(0, lMax / chi - mu));
    if (tau == 0) {
      return new Unaccelerated(new CatalystExtra(f));
    }
    double factor = chi * f.number("inner_factor", () -> mu > 0 ? 0.2 : 0.5);
    LongToIntFunction innerIterations;
    if (mu > 0 || f.isSet("inner_iterations")) {
      int fixed = f.count("inner_iterations", () -> factor * StrictMath.log(chi * lMax / mu));
      innerIterations = k -> fixed;
    } else {
      innerIterations = k -> atLeastOne(factor * StrictMath.log(chi * (double) (k + 1)));
    }
    Momentum momentum = new Momentum(mu / (mu + tau), 1, f.memory());
    return Accelerable.outerLoop(f, tau, CatalystExtra::new, innerIterations, momentum);
  }

  @Override
  public void iterate() {
    f.gradient(x, g);
    double[] pull = coupling.pull();
    for (int i = 0; i < x.length; i++) {
      x[i] -= alpha * (g[i] + dual[i] + beta * pull[i]);
    }
    coupling.exchange(x, beta, dual);
  }

  @Override
  public double[] x() {
    return x;
  }

  @Override
  public void centreMoved(double[] from, double[] to) {
    // The dual and the pull carry over as they are.
  }
}
