package io.dcatalyst.engine.solver.auto;

import io.dcatalyst.common.kernel.Kernels;
import java.util.List;
import java.util.function.Consumer;

/** The inverse of the surrogate, by the two-loop recursion of limited-memory BFGS. */
final class TwoLoop {
  private TwoLoop() {}

  /** B⁻¹y. {@code metricSolver} multiplies by the metric's inverse, in place. */
  static double[] inverseTimes(
      double[] y, Consumer<double[]> metricSolver, List<Secants.Pair> pairs) {
    double[] q = y.clone();
    double[] alphas = new double[pairs.size()];
    for (int k = pairs.size() - 1; k >= 0; k--) {
      alphas[k] = Kernels.dot(pairs.get(k).s(), q) / pairs.get(k).st();
      Kernels.axpy(-alphas[k], pairs.get(k).t(), q);
    }
    metricSolver.accept(q);
    if (!pairs.isEmpty()) {
      Secants.Pair newest = pairs.get(pairs.size() - 1);
      double[] solved = newest.t().clone();
      metricSolver.accept(solved);
      double tt = Kernels.dot(newest.t(), solved);
      Kernels.scale(tt > 0 ? newest.st() / tt : 1, q);
    }
    for (int k = 0; k < pairs.size(); k++) {
      double beta = Kernels.dot(pairs.get(k).t(), q) / pairs.get(k).st();
      Kernels.axpy(alphas[k] - beta, pairs.get(k).s(), q);
    }
    return q;
  }
}
