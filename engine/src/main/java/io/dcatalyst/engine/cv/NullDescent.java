package io.dcatalyst.engine.cv;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.common.problem.DataTerm;
import io.dcatalyst.common.problem.LogisticLoss;
import io.dcatalyst.common.problem.Loss;
import io.dcatalyst.common.problem.Problem;
import io.dcatalyst.common.problem.SeparateLosses;
import io.dcatalyst.common.problem.SquaredHingeLoss;
import io.dcatalyst.common.problem.SquaredLoss;
import io.dcatalyst.common.shard.WeightLayout;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.host.Disclosure;
import io.dcatalyst.engine.prepare.FeatureSpace;
import io.dcatalyst.engine.prepare.Site;
import java.util.Arrays;

/**
 * Minus the gradient at the model with no weights, in the directions that the bounds allow. A
 * sparse penalty that outweighs it keeps that model.
 */
final class NullDescent {
  /** The intercepts that one sum tries. */
  private static final int TRIED = 96;

  private static final int SUMS = 4;

  /** Far from the best intercept only a slope's sign matters, and an exponential one overflows. */
  private static final double STEEPEST = 1e15;

  private NullDescent() {}

  static double[] of(Site site, Problem problem, Collectives collectives) {
    double[] point = new double[problem.dimension()];
    problem.penalty().prox(point, 0);
    if (problem.layout().intercept()
        && problem.data().loss() instanceof SeparateLosses losses
        && !slopesMoveAlike(losses.loss(), site.spec())) {
      fitIntercepts(problem.data(), losses, point, collectives);
    }
    double[] descent = gradient(site.space(), problem, point, collectives);
    Kernels.scale(-1.0 / collectives.size(), descent);
    double[] moved = point.clone();
    Kernels.axpy(1, descent, moved);
    problem.penalty().prox(moved, 0);
    Arrays.setAll(descent, i -> moved[i] == point[i] ? 0 : descent[i]);
    return descent;
  }

  /** Whether an intercept changes every row's slope by the same amount. */
  private static boolean slopesMoveAlike(Loss loss, TrainingSpec spec) {
    boolean equalScores =
        !spec.has(Options.OFFSET) && spec.lowerBound() <= 0 && spec.upperBound() >= 0;
    return loss instanceof SquaredLoss
        || (equalScores && (loss instanceof LogisticLoss || loss instanceof SquaredHingeLoss));
  }

  /** An intercept takes the mean slope away. */
  private static double[] gradient(
      FeatureSpace space, Problem problem, double[] point, Collectives collectives) {
    WeightLayout layout = problem.layout();
    double[] gradient = new double[point.length];
    problem.data().evaluate(point, gradient);
    if (!layout.intercept()) {
      collectives.run(space.summing(collectives, Disclosure.GRADIENT, gradient, layout.outputs()));
      return gradient;
    }
    int intercept = layout.penalized();
    double[] ones = new double[point.length];
    double[] means = new double[point.length];
    Arrays.fill(ones, intercept, ones.length, 1);
    problem.data().gramProduct(ones, means);
    collectives.run(
        space.summing(collectives, Disclosure.GRADIENT, gradient, layout.outputs()),
        space.summing(collectives, Disclosure.FEATURE_MOMENTS, means, layout.outputs()));
    for (int i = 0; i < intercept; i++) {
      int own = intercept + i % layout.outputs();
      gradient[i] -= gradient[own] * means[i] / means[own];
    }
    return gradient;
  }

  /** Narrows a bracket of each intercept, in the scale of asinh, to where the slopes' sum turns. */
  private static void fitIntercepts(
      DataTerm data, SeparateLosses losses, double[] point, Collectives collectives) {
    int outputs = losses.outputs();
    double[] scores = data.scores(point);
    double[] lowest = new double[outputs];
    Arrays.fill(lowest, -TRIED / 2.0);
    double spacing = 1;
    for (int sum = 0; sum < SUMS; sum++, spacing /= TRIED) {
      double[] slopes = new double[outputs * TRIED];
      for (int i = 0; i < slopes.length; i++) {
        int k = i / TRIED;
        double intercept = StrictMath.sinh(lowest[k] + i % TRIED * spacing);
        for (int row = 0; row < data.rows(); row++) {
          double slope =
              losses
                  .loss()
                  .slope(
                      scores[row * outputs + k] + intercept,
                      losses.targetOf(k, data.targets()[row]));
          slopes[i] += data.weights()[row] * Math.max(-STEEPEST, Math.min(STEEPEST, slope));
        }
      }
      collectives.sum(Disclosure.OBJECTIVE, slopes);
      for (int i = 0; i < slopes.length; i++) {
        lowest[i / TRIED] += i % TRIED > 0 && slopes[i] < 0 ? spacing : 0;
      }
    }
    for (int k = 0; k < outputs; k++) {
      point[point.length - outputs + k] = StrictMath.sinh(lowest[k]);
    }
  }
}
