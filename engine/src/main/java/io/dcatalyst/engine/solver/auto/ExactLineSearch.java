package io.dcatalyst.engine.solver.auto;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.common.problem.Problem;
import io.dcatalyst.engine.certificate.NewtonStep;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.host.Disclosure;
import java.util.Arrays;

/**
 * The first length at which a smooth objective has all but stopped falling along a direction,
 * however abrupt the stop. Each sum carries the slopes at many lengths, and narrows the bracket.
 */
final class ExactLineSearch {
  private static final int LENGTHS = 24;
  private static final int MOST_SUMS = 24;

  /** The share of the first slope that counts as level. */
  private static final double LEVEL = 0.01;

  private ExactLineSearch() {}

  /** The same on all agents; 0 if the direction does not descend. */
  static double length(
      Problem problem, Collectives collectives, double[] w, NewtonStep step, long lastRound) {
    double[] direction = step.direction();
    double[] gradient = new double[w.length];
    problem.evaluate(w, gradient);
    double first = Kernels.dot(gradient, direction);
    double stiffness =
        problem.l2() * Kernels.dot(direction, 0, direction, 0, problem.layout().penalized());
    double low = 0;
    double longest = Math.max(2, step.longest());
    double high = Math.min(64, longest);
    for (int sums = 0;
        sums < MOST_SUMS && collectives.rounds() + collectives.sumRounds() <= lastRound;
        sums++) {
      double[] lengths = between(low, high);
      double[] slopes = problem.data().slopeGains(w, direction, lengths);
      Arrays.setAll(slopes, k -> first + slopes[k] + stiffness * lengths[k]);
      collectives.sum(Disclosure.OBJECTIVE, slopes);
      double level = LEVEL * slopes[0];
      if (!(level < 0)) {
        return 0;
      }
      // Slopes rise, so this sum of the later ones bounds the objective's change from above.
      double change = 0;
      int k = 1;
      for (; k <= LENGTHS; k++) {
        change += (lengths[k] - lengths[k - 1]) * slopes[k];
        if (!(slopes[k] < level)) {
          break;
        }
      }
      if (k > LENGTHS && high >= longest) {
        return high;
      } else if (k > LENGTHS) {
        low = high;
        high = Math.min(longest, high * (1 << 20));
      } else if (slopes[k] <= -level && change <= 0) {
        return lengths[k];
      } else {
        low = Math.max(low, lengths[k - 1]);
        high = lengths[k];
      }
    }
    return low;
  }

  /** 0, and then lengths up to {@code high}: halving from there, or even in a narrow bracket. */
  private static double[] between(double low, double high) {
    double[] lengths = new double[LENGTHS + 1];
    for (int k = 1; k <= LENGTHS; k++) {
      lengths[k] =
          high > 2 * low ? Math.scalb(high, k - LENGTHS) : low + (high - low) * k / LENGTHS;
    }
    return lengths;
  }
}
