package io.dcatalyst.engine.solver.paper;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.engine.collective.Polynomial;
import io.dcatalyst.engine.solver.InnerMethod;
import io.dcatalyst.engine.solver.constants.Constants;
import io.dcatalyst.engine.solver.method.Accelerable;
import io.dcatalyst.engine.solver.method.LocalProblem;
import io.dcatalyst.engine.solver.method.LocalSolver;
import io.dcatalyst.engine.solver.method.Tuning;
import java.util.Set;

/** SONATA (Sun, Scutari and Daneshmand): a step on a local surrogate, with gradient tracking. */
public final class Sonata implements InnerMethod {
  public static final Accelerable LINEAR =
      new Accelerable(
          "sonata-l",
          "gradient tracking with a proximal gradient step",
          Set.of(),
          Set.of("L", "gossip_rounds"),
          Sonata::linear);

  public static final Accelerable FULL =
      new Accelerable(
          "sonata-f",
          "gradient tracking with a full local solve; few rounds on similar shards",
          Set.of(),
          Set.of("beta", "gossip_rounds", "local_tolerance"),
          new Tuning() {
            @Override
            public InnerMethod create(LocalProblem f) {
              return full(f);
            }

            @Override
            public double delta(LocalProblem f) {
              return f.constants().beta() - mu(f);
            }
          });

  /** How far a gossip shrinks disagreement, at least. */
  private static final double SHRINK = 0.2;

  /** Writes h, the minimizer of the surrogate at x, given g = ∇f_i(x) and the tracker y. */
  private interface LocalStep {
    void solve(double[] x, double[] g, double[] y, double[] h);
  }

  private final LocalProblem f;
  private final LocalStep localStep;
  private final Polynomial gossip;
  private final double[] x;
  private final double[] g;
  private final double[] y;
  private final double[] next;

  private Sonata(LocalProblem f, LocalStep localStep) {
    this.f = f;
    this.localStep = localStep;
    gossip = Polynomial.chebyshev(f.rho(), f.count("gossip_rounds", () -> gossipRounds(f)));
    x = f.point("x");
    g = f.firstGradient("g");
    y = f.memory().once("y", g::clone);
    next = f.scratch();
  }

  private static Sonata linear(LocalProblem f) {
    double step = 1 / f.constants().l();
    return new Sonata(
        f,
        (x, g, y, h) -> {
          Kernels.combine(1, x, -step, y, h);
          f.prox(h, step);
        });
  }

  private static Sonata full(LocalProblem f) {
    double tolerance = f.number("local_tolerance", () -> 1e-8);
    return new Sonata(f, new LocalSolver(f, f.constants().beta(), tolerance)::solve);
  }

  /** A shard much steeper than the mean magnifies disagreement, and gossip must make up for it. */
  private static int gossipRounds(LocalProblem f) {
    Constants c = f.constants();
    return Polynomial.chebyshevRounds(f.rho(), SHRINK * Math.min(1, 2 * c.l() / c.lMax()));
  }

  @Override
  public void iterate() {
    localStep.solve(x, g, y, next);
    Kernels.copy(next, x);
    f.gossip(gossip, x);
    f.gradient(x, next);
    for (int i = 0; i < y.length; i++) {
      y[i] += next[i] - g[i];
    }
    Kernels.copy(next, g);
    f.gossip(gossip, y);
  }

  @Override
  public double[] x() {
    return x;
  }

  @Override
  public void centreMoved(double[] from, double[] to) {
    f.shiftGradients(from, to, y, g);
  }
}
