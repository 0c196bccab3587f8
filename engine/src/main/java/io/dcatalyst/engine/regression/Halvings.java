package io.dcatalyst.engine.regression;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.host.Disclosure;
import java.util.Arrays;

/**
 * The best of many halvings of a step that has failed, from one sum.
 *
 * @param length the shortest that was tried, if none lowers the loss
 */
record Halvings(double length, boolean lowersLoss) {
  private static final int COUNT = 16;

  /**
   * {@code loss} is that at x. A loss above {@code ceiling}, which is higher, counts as infinite.
   */
  static Halvings search(
      SiteProblem problem,
      Collectives collectives,
      double[] x,
      double[] direction,
      double failed,
      double loss,
      double ceiling) {
    double[] lengths = new double[COUNT];
    Arrays.setAll(lengths, i -> Math.scalb(failed, -1 - i));
    double[] scores = problem.matrix().times(x);
    double[] changes = problem.matrix().times(direction);
    double[] moved = new double[scores.length];
    double[] losses = new double[COUNT];
    for (int i = 0; i < COUNT; i++) {
      Kernels.combine(1, scores, lengths[i], changes, moved);
      double own = problem.likelihood().loss(moved);
      losses[i] = own <= ceiling ? own : Double.POSITIVE_INFINITY;
    }
    collectives.sum(Disclosure.OBJECTIVE, losses);

    double penalty = problem.penaltyAt(x);
    Arrays.setAll(
        losses, i -> losses[i] + penalty + problem.penaltyGrowth(x, lengths[i], direction));
    int best = COUNT - 1;
    for (int i = best; i >= 0; i--) {
      best = losses[i] < Math.min(losses[best], loss) ? i : best;
    }
    return new Halvings(lengths[best], losses[best] < loss);
  }
}
