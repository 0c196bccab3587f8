package io.dcatalyst.engine.certificate;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.common.problem.DataTerm;
import io.dcatalyst.common.problem.Problem;
import io.dcatalyst.common.problem.SeparateLosses;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.curvature.Metric;
import io.dcatalyst.engine.host.Disclosure;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Finds out whether weights can run away: whether there is a direction that lowers the loss of some
 * rows and raises that of none. With no penalty there is then no optimum.
 */
final class Separation {
  /** A feature is named if it has this share of the leading one's influence. */
  private static final double NAMED = 0.05;

  /** The least change of a score that counts as a move. */
  private static final double MOVED = 0.5;

  private Separation() {}

  /**
   * The rows of this agent that the scores do not put on their class's side. In regression, all.
   */
  static double unseparatedRows(DataTerm data, double[] scores) {
    int outputs = data.design().layout().outputs();
    double count = 0;
    for (int e = 0; e < scores.length; e++) {
      int row = e / outputs;
      double target = data.targets()[row];
      int own = row * outputs + (int) target;
      boolean right =
          data.loss() instanceof SeparateLosses separate
              ? separate.loss().classifies()
                  && separate.targetOf(e % outputs, target) * scores[e] > 0
              : e == own || scores[own] > scores[e];
      count += right || data.weights()[row] == 0 ? 0 : 1;
    }
    return count;
  }

  /**
   * The features of such a direction, at a w whose other weights are optimal. The candidate is the
   * part of w that only dropped entries feel.
   */
  static Optional<int[]> columns(
      Problem problem,
      Collectives collectives,
      double[] w,
      RowDuals duals,
      NewtonSystem system,
      long lastRound) {
    double[] felt = duals.hessianTimes(w);
    double[] margins =
        problem.data().design().weightedSums(duals.weighted(duals::curvature), Math::abs);
    collectives.run(
        collectives.summing(Disclosure.HESSIAN, felt),
        collectives.summing(Disclosure.HESSIAN, margins));
    Kernels.scale(1e-6, margins);
    system.restrictTo(Metric.range(w.length));
    double[] direction =
        system.solve(
            felt,
            margins,
            1e-12 * Kernels.reproducibleDot(w, felt),
            Double.POSITIVE_INFINITY,
            lastRound - collectives.sumRounds());
    Kernels.axpy(1, w, direction);
    Kernels.copy(unbounded(problem, direction), direction);

    double[] products = problem.data().products(direction);
    double[] gainedAndLost = new double[2];
    double[] gained = new double[products.length];
    for (int e = 0; e < products.length; e++) {
      double gain = duals.weight(e) > 0 && duals.sides[e] != 0 ? duals.gain(e, products) : 0;
      gained[e] = duals.isDropped(e) && gain > MOVED ? 1 : 0;
      gainedAndLost[0] += gained[e];
      gainedAndLost[1] += gain < -MOVED ? 1 : 0;
    }
    double[] sizes = problem.data().design().weightedSums(gained, Math::abs);
    collectives.run(
        collectives.summing(Disclosure.OBJECTIVE, gainedAndLost),
        collectives.summing(Disclosure.FEATURE_MOMENTS, sizes));
    if (gainedAndLost[0] == 0 || gainedAndLost[1] > 0) {
      return Optional.empty();
    }
    double[] influences = new double[problem.layout().features()];
    for (int i = 0; i < problem.layout().penalized(); i++) {
      influences[i / duals.outputs] += Math.abs(direction[i]) * sizes[i];
    }
    return Optional.of(leading(influences));
  }

  /** The features that matter, the most influential first. */
  static int[] leading(double[] influences) {
    double largest = Arrays.stream(influences).max().orElse(0);
    return IntStream.range(0, influences.length)
        .filter(c -> influences[c] > NAMED * largest)
        .boxed()
        .sorted(Comparator.comparingDouble(c -> -influences[c]))
        .mapToInt(c -> c)
        .toArray();
  }

  /** A direction without the parts that a bound would stop. */
  static double[] unbounded(Problem problem, double[] direction) {
    double[] far = Arrays.stream(direction).map(part -> Math.signum(part) * 1e100).toArray();
    problem.penalty().prox(far, 0);
    return IntStream.range(0, far.length)
        .mapToDouble(i -> Math.abs(far[i]) == 1e100 ? direction[i] : 0)
        .toArray();
  }
}
