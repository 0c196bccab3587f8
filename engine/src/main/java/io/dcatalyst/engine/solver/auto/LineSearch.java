package io.dcatalyst.engine.solver.auto;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.common.problem.L1Box;
import io.dcatalyst.common.problem.Problem;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.host.Disclosure;
import java.util.Arrays;

/**
 * Ends a step where the objective stops falling. It sums the slopes at many lengths at once, first
 * over twelve decades and then between the two that enclose the best.
 */
final class LineSearch {
  private static final int LENGTHS = 20;
  private static final int REFINEMENTS = 2;
  private static final double LONGEST = 1e9;

  private final Problem problem;
  private final Collectives collectives;
  private final double[] x;
  private final double[] direction;
  private final double linear;
  private final double stiffness;
  private final double[] lengths = new double[LENGTHS + 1];

  private LineSearch(Problem problem, Collectives collectives, Iterate from, double[] h) {
    this.problem = problem;
    this.collectives = collectives;
    x = from.x();
    direction = new double[h.length];
    Kernels.combine(1, h, -1, x, direction);
    linear = Kernels.dot(from.y(), direction) + problem.penalty().change(x, h);
    stiffness =
        problem.l2() * Kernels.dot(direction, 0, direction, 0, problem.layout().penalized());
  }

  /** Moves h along the line from {@code from.x()}, in place. */
  static void adjust(Problem problem, Collectives collectives, Iterate from, double[] h) {
    LineSearch search = new LineSearch(problem, collectives, from, h);
    double length = search.bestLength();
    if (length != 1) {
      Kernels.combine(1, from.x(), length, search.direction, h);
      problem.penalty().prox(h, 0);
    }
  }

  private double bestLength() {
    double[] slopes = slopesUpTo(1);
    if (!(slopes[0] < 0)) {
      return 1;
    }
    if (slopes[LENGTHS] > -0.3 * slopes[0]) {
      return root(slopes);
    }
    // Beside huge features, rounding gives the surrogate a curvature where there is none.
    if (slopes[LENGTHS] < 0.8 * slopes[0] && problem.penalty() instanceof L1Box box) {
      double room = -collectives.max(Disclosure.MODEL, -roomOnFace(box));
      return room > 2 ? Math.max(1, root(slopesUpTo(room))) : 1;
    }
    return 1;
  }

  /** How far the penalty stays linear. */
  private double roomOnFace(L1Box box) {
    double room = LONGEST;
    for (int i = 0; i < x.length; i++) {
      if (direction[i] != 0) {
        double edge = box.edge(i, Math.signum(x[i]), direction[i]);
        room = Math.min(room, (edge - x[i]) / direction[i]);
      }
    }
    return room;
  }

  private double[] slopesUpTo(double longest) {
    Arrays.setAll(lengths, k -> k == 0 ? 0 : Math.scalb(longest, 2 * (k - LENGTHS)));
    return slopes();
  }

  private double[] slopes() {
    double[] slopes = problem.data().slopeGains(x, direction, lengths);
    Arrays.setAll(slopes, k -> slopes[k] + linear + stiffness * lengths[k]);
    collectives.sum(Disclosure.OBJECTIVE, slopes);
    return slopes;
  }

  private double root(double[] firstSlopes) {
    double[] slopes = firstSlopes;
    for (int refinement = 0; ; refinement++) {
      int above = 1;
      while (above < LENGTHS && slopes[above] < 0) {
        above++;
      }
      if (slopes[above] < 0) {
        return lengths[above];
      }
      double low = lengths[above - 1];
      double width = lengths[above] - low;
      if (refinement == REFINEMENTS) {
        double share = slopes[above - 1] / (slopes[above - 1] - slopes[above]);
        return low + width * (share > 0 ? share : 0);
      }
      Arrays.setAll(lengths, k -> low + width * k / LENGTHS);
      slopes = slopes();
    }
  }
}
