package io.dcatalyst.agent.solver.auto;

import io.dcatalyst.agent.gossip.Peers;
import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.common.problem.Problem;
import java.util.Arrays;

/**
 * Cuts a step back to where the objective stops falling. It floods the slopes at many lengths at
 * once, first over twelve decades and then between the two that enclose the best.
 */
final class LineSearch {
  private static final int LENGTHS = 20;
  private static final int REFINEMENTS = 2;

  private LineSearch() {}

  /** Shortens the step from {@code from.x()} to h, in place. */
  static void shorten(Problem problem, Peers peers, Point from, double[] h) {
    double[] x = from.x();
    double[] direction = new double[h.length];
    Kernels.combine(1, h, -1, x, direction);
    double linear = Kernels.dot(from.y(), direction) + problem.penalty().change(x, h);
    double stiffness =
        problem.l2() * Kernels.dot(direction, 0, direction, 0, problem.layout().penalized());
    double[] lengths = new double[LENGTHS + 1];
    Arrays.setAll(lengths, k -> k == 0 ? 0 : Math.scalb(1.0, 2 * (k - LENGTHS)));
    for (int refinement = 0; ; refinement++) {
      double[] slopes = problem.data().slopeGains(x, direction, lengths);
      Arrays.setAll(slopes, k -> slopes[k] + linear + stiffness * lengths[k]);
      peers.sum(slopes);
      if (refinement == 0 && (slopes[0] >= 0 || slopes[LENGTHS] < -0.3 * slopes[0])) {
        return;
      }
      int above = 1;
      while (above < LENGTHS && slopes[above] < 0) {
        above++;
      }
      double low = lengths[above - 1];
      double width = lengths[above] - low;
      if (refinement == REFINEMENTS) {
        double share = slopes[above - 1] / (slopes[above - 1] - slopes[above]);
        Kernels.combine(1, x, low + width * (share > 0 ? Math.min(1, share) : 0), direction, h);
        return;
      }
      Arrays.setAll(lengths, k -> low + width * k / LENGTHS);
    }
  }
}
