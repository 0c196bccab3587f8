package io.dcatalyst.engine.solver.auto;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.common.problem.Penalty;

/**
 * Minimizes the surrogate plus any penalty, of which it needs only the prox: accelerated proximal
 * gradient with restarts, scaled by the diagonal as far as the penalty allows.
 */
final class ProximalGradient {
  /** The multiplications that one solve may spend. */
  private static final long BUDGET = 300_000_000;

  private static final int LEAST_ITERATIONS = 20;
  private static final int MOST_ITERATIONS = 20_000;

  private ProximalGradient() {}

  /** Replaces c with argmin_p y·(p − c) + ‖p − c‖²_B/2 + r(p). */
  static void solve(Surrogate surrogate, Penalty penalty, double[] c, double[] y) {
    int n = c.length;
    double[] steps = surrogate.diagonal();
    penalty.evenOut(steps);
    for (int i = 0; i < n; i++) {
      steps[i] = 1 / steps[i];
    }
    double[] p = c.clone();
    double[] gradient = y.clone();
    double[] ahead = c.clone();
    double[] gradientAhead = y.clone();
    double[] next = new double[n];
    double[] move = new double[n];
    long affordable = BUDGET / (surrogate.productCost() + 1);
    long iterations = Math.max(LEAST_ITERATIONS, Math.min(MOST_ITERATIONS, affordable));
    double firstLength = 0;
    int run = 0;
    for (int k = 0, halvings = 0; k < iterations && halvings < 60; ) {
      for (int i = 0; i < n; i++) {
        next[i] = ahead[i] - steps[i] * gradientAhead[i];
      }
      penalty.prox(next, steps);
      Kernels.combine(1, next, -1, ahead, move);
      double[] image = surrogate.times(move);
      double length = 0;
      double onwards = 0;
      for (int i = 0; i < n; i++) {
        length += move[i] * move[i] / steps[i];
        onwards += move[i] * (next[i] - p[i]) / steps[i];
      }
      if (Kernels.dot(move, image) > length) {
        Kernels.scale(0.5, steps);
        halvings++;
        continue;
      }
      run = onwards < 0 ? 0 : run + 1;
      double momentum = run / (run + 3.0);
      for (int i = 0; i < n; i++) {
        double gradientNext = gradientAhead[i] + image[i];
        ahead[i] = next[i] + momentum * (next[i] - p[i]);
        gradientAhead[i] = gradientNext + momentum * (gradientNext - gradient[i]);
        p[i] = next[i];
        gradient[i] = gradientNext;
      }
      firstLength = k++ == 0 ? length : firstLength;
      if (length <= 1e-10 * firstLength) {
        break;
      }
    }
    Kernels.copy(p, c);
  }
}
