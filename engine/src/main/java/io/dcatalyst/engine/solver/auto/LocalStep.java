package io.dcatalyst.engine.solver.auto;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.common.problem.L1Box;
import io.dcatalyst.common.problem.Penalty;
import java.util.List;
import java.util.stream.IntStream;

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
      PivotingSolver.solve(new Surrogate(metric, newest, weight), box, c, y);
    } else {
      ProjectedStep.take(c, y, weight, metric, pairs, box);
    }
  }

  /** The Newton step on the weights that are free at w, or pushed to become so. */
  static double[] withinFace(double[] w, double[] gradient, Metric metric, Penalty penalty) {
    double[] step = new double[w.length];
    if (penalty instanceof L1Box box) {
      double[] push = new double[w.length];
      for (int i = 0; i < w.length; i++) {
        double side = w[i] != 0 ? w[i] : -gradient[i];
        push[i] = -gradient[i] - Math.copySign(box.l1At(i), side);
      }
      int[] face =
          IntStream.range(0, w.length)
              .filter(i -> box.isFree(i, w[i]) || box.proxAt(i, w[i] - gradient[i], 1) != w[i])
              .toArray();
      double[] part = Metric.gather(push, face);
      metric.restrictedTo(face).solve(part);
      Metric.scatter(part, face, step);
    }
    return step;
  }
}
