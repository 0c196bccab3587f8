package io.dcatalyst.engine.solver.method;

import io.dcatalyst.common.kernel.Kernels;

/**
 * Accelerated proximal gradient, on one agent alone, for the step of SONATA-F and Network-DANE:
 * argmin_u f_i(u) + (y − ∇f_i(x))·u + (weight/2)‖u − x‖² + r(u).
 */
public final class LocalSolver {
  /** Keeps a step short; the method's next iteration goes on from an unfinished solve. */
  private static final int MOST_ITERATIONS = 1000;

  /** Every solve goes on until its moves are this share of the way that it has come. */
  private static final double SHARE_OF_WAY = 1e-3;

  private static final double ROUNDING = 1e-15;

  private final LocalProblem f;
  private final double weight;
  private final double tolerance;
  private final double step;
  private final double momentum;
  private final double[] ahead;
  private final double[] gradient;
  private final double[] next;

  /** A solve also goes on until its moves are below {@code tolerance}·‖u‖. */
  public LocalSolver(LocalProblem f, double weight, double tolerance) {
    this.f = f;
    this.weight = weight;
    this.tolerance = tolerance;
    step = 1 / (f.constants().ownL() + weight);
    double root = Math.sqrt(step * (f.constants().ownMu() + weight));
    momentum = (1 - root) / (1 + root);
    ahead = f.scratch();
    gradient = f.scratch();
    next = f.scratch();
  }

  /** Writes the minimizer to u; g is ∇f_i(x). */
  public void solve(double[] x, double[] g, double[] y, double[] u) {
    Kernels.copy(x, u);
    Kernels.copy(x, ahead);
    Kernels.copy(g, gradient);
    for (int t = 1; ; t++) {
      for (int i = 0; i < u.length; i++) {
        next[i] = ahead[i] - step * (gradient[i] - g[i] + y[i] + weight * (ahead[i] - x[i]));
      }
      f.prox(next, step);
      boolean solved = solved(x);
      double push = Math.min(momentum, t / (t + 3.0));
      Kernels.combine(1 + push, next, -push, u, ahead);
      Kernels.copy(next, u);
      if (solved || t == MOST_ITERATIONS) {
        return;
      }
      f.gradient(ahead, gradient);
    }
  }

  private boolean solved(double[] x) {
    double move = 0;
    double way = 0;
    for (int i = 0; i < x.length; i++) {
      move += (next[i] - ahead[i]) * (next[i] - ahead[i]);
      way += (next[i] - x[i]) * (next[i] - x[i]);
    }
    double size = Kernels.norm(next);
    double enough = Math.min(tolerance * size, SHARE_OF_WAY * Math.sqrt(way));
    // Negated, so that a diverged run stops at once.
    return !(Math.sqrt(move) > Math.max(enough, ROUNDING * size));
  }
}
