package io.dcatalyst.engine.solver.auto;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.common.problem.L1Box;
import io.dcatalyst.engine.curvature.Metric;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The local step under an l1 penalty or bounds where the surrogate is too large to write out:
 * two-metric projection. A step with the diagonal alone tells which weights come to rest at zero or
 * a bound. The others take the quasi-Newton step of that face, and stop at its edges.
 */
final class ProjectedStep {
  private ProjectedStep() {}

  static void take(
      double[] c, double[] y, double weight, Metric metric, List<Secants.Pair> pairs, L1Box box) {
    double[] probe = new double[c.length];
    for (int i = 0; i < c.length; i++) {
      double step = 1 / (weight * metric.diagonalAt(i));
      c[i] = box.clamp(i, c[i]);
      probe[i] = box.proxAt(i, c[i] - step * y[i], step);
      if (box.isFree(i, c[i]) && box.isFree(i, probe[i]) && box.l1At(i) * c[i] * probe[i] < 0) {
        probe[i] = 0;
      }
    }
    int[] face = IntStream.range(0, c.length).filter(i -> box.isFree(i, probe[i])).toArray();
    double[] slopes = new double[face.length];
    for (int f = 0; f < face.length; f++) {
      slopes[f] = y[face[f]] + Math.signum(probe[face[f]]) * box.l1At(face[f]);
    }
    double[] direction = TwoLoop.inverseTimes(slopes, metric.solverOn(face), restrict(pairs, face));
    for (int f = 0; f < face.length; f++) {
      int i = face[f];
      double moved = box.clamp(i, c[i] - direction[f] / weight);
      probe[i] = box.l1At(i) > 0 && moved * Math.signum(probe[i]) < 0 ? box.clamp(i, 0) : moved;
    }
    Kernels.copy(probe, c);
  }

  private static List<Secants.Pair> restrict(List<Secants.Pair> pairs, int[] face) {
    List<Secants.Pair> restricted = new ArrayList<>();
    for (Secants.Pair pair : pairs) {
      double[] s = Metric.gather(pair.s(), face);
      double[] t = Metric.gather(pair.t(), face);
      double st = Kernels.dot(s, t);
      // Otherwise the gradient's change came mostly from weights outside the face.
      if (st > 0.01 * pair.st()) {
        restricted.add(new Secants.Pair(s, t, st));
      }
    }
    return restricted;
  }
}
