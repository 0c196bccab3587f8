package io.dcatalyst.agent.solver.auto;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.common.problem.L1Box;
import io.dcatalyst.common.problem.Penalty;
import java.util.List;

/** Minimizes the surrogate, by the best means that the penalty allows. */
final class LocalStep {
  private LocalStep() {}

  /** Replaces c with argmin_p y·(p − c) + (weight/2)‖p − c‖²_B + r(p). */
  static void take(
      double[] c, double[] y, double weight, Metric metric, Secants secants, Penalty penalty) {
    List<Secants.Pair> pairs = secants.pairs();
    if (penalty.isZero()) {
      Kernels.axpy(-1 / weight, inverseTimes(y, metric, pairs), c);
    } else if (penalty instanceof L1Box box) {
      int[] open = ActiveSetSolver.openCoordinates(c, y, box, pairs);
      new ActiveSetSolver(new Surrogate(metric, pairs, open, weight), box, open, c, y).solveInto(c);
    } else {
      int[] all = Metric.range(c.length);
      ProximalGradient.solve(new Surrogate(metric, pairs, all, weight), penalty, c, y);
    }
  }

  /** B⁻¹y by the two-loop recursion. */
  private static double[] inverseTimes(double[] y, Metric metric, List<Secants.Pair> pairs) {
    double[] q = y.clone();
    double[] alphas = new double[pairs.size()];
    for (int k = pairs.size() - 1; k >= 0; k--) {
      alphas[k] = Kernels.dot(pairs.get(k).s(), q) / pairs.get(k).st();
      Kernels.axpy(-alphas[k], pairs.get(k).t(), q);
    }
    metric.solve(q);
    if (!pairs.isEmpty()) {
      Secants.Pair newest = pairs.get(pairs.size() - 1);
      double[] solved = newest.t().clone();
      metric.solve(solved);
      double tt = Kernels.dot(newest.t(), solved);
      Kernels.scale(tt > 0 ? Math.pow(newest.st() / tt, 1) : 1, q);
    }
    for (int k = 0; k < pairs.size(); k++) {
      double beta = Kernels.dot(pairs.get(k).t(), q) / pairs.get(k).st();
      Kernels.axpy(alphas[k] - beta, pairs.get(k).s(), q);
    }
    return q;
  }
}
