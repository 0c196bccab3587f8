package io.dcatalyst.engine.solver.auto;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.common.problem.L1Box;
import io.dcatalyst.common.problem.Penalty;
import io.dcatalyst.engine.curvature.Metric;
import java.util.List;

/** Minimizes the surrogate, by the best means that the penalty and the size allow. */
final class LocalStep {
  /** Writing the surrogate out costs the square of the number of pairs. */
  private static final int MOST_PAIRS_WRITTEN_OUT = 12;

  private LocalStep() {}

  /** Replaces c with argmin_p y·(p − c) + (weight/2)‖p − c‖²_B + r(p). */
  static void take(
      double[] c,
      double[] y,
      double weight,
      Metric metric,
      List<Secants.Pair> pairs,
      Penalty penalty) {
    List<Secants.Pair> newest =
        pairs.subList(Math.max(0, pairs.size() - MOST_PAIRS_WRITTEN_OUT), pairs.size());
    if (penalty.isZero()) {
      Kernels.axpy(-1 / weight, TwoLoop.inverseTimes(y, metric::solve, pairs), c);
    } else if (!(penalty instanceof L1Box box)) {
      ProximalGradient.solve(new Surrogate(metric, newest, weight), penalty, c, y);
    } else if (c.length <= PivotingSolver.MOST_COORDINATES) {
      // An update may cancel a part of the means, which the matrix that is written out lacks.
      PivotingSolver.solve(
          new Surrogate(metric, metric.means().isEmpty() ? newest : List.of(), weight), box, c, y);
    } else {
      ProjectedStep.take(c, y, weight, metric, pairs, box);
    }
  }
}
