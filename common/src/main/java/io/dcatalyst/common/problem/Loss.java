package io.dcatalyst.common.problem;

/**
 * A smooth, convex, non-negative loss of one score. Its methods may be called from many threads.
 */
public interface Loss {
  /** Whether targets are classes, given as +1 and −1, rather than numbers. */
  boolean classifies();

  double value(double score, double target);

  double slope(double score, double target);

  /** The second derivative; at a kink, that of either side. */
  double curvature(double score, double target);

  double maxCurvature();

  /** Whether the loss falls towards 0 on one side and never rises again, as a class's does. */
  default boolean flattensOut(double target) {
    return classifies();
  }

  /** +1 or −1 for the way in which it {@link #flattensOut}, or 0. */
  default int flatSide(double target) {
    return flattensOut(target) ? (int) -Math.signum(slope(0, target)) : 0;
  }

  /** The target that a score predicts, in regression. */
  default double mean(double score) {
    return score;
  }

  default boolean takesNegativeTargets() {
    return true;
  }

  /**
   * The curvature to plan a step with. Where a loss is flat, Newton's method overshoots without
   * end, so this stays above the true one until the run nears its end. The default's floor is a
   * share of the curvature of the parabola that touches the loss and bottoms out at 0.
   */
  default double flooredCurvature(double score, double target, CurvatureFloor floor) {
    double slope = slope(score, target);
    double value = value(score, target);
    double least = value > 0 ? floor.share() * slope * slope / (2 * value) : 0;
    return Math.max(curvature(score, target), least);
  }

  /**
   * What shrinking the slope θ by a factor c in [0, 1] adds to the duality gap: an upper bound on
   * loss(s) + loss*(cθ) − cθs. The default holds for any such loss, by the convexity of loss*.
   */
  default double slack(double score, double target, double c) {
    return (1 - c) * value(score, target);
  }

  /** Replaces scores with weighted slopes, and returns the weighted sum of the losses. */
  default double evaluate(
      double[] scores, int rows, double[] targets, double[] weights, int firstRow) {
    double sum = 0;
    for (int j = 0; j < rows; j++) {
      double weight = weights[firstRow + j];
      double target = targets[firstRow + j];
      sum += weight * value(scores[j], target);
      scores[j] = weight * slope(scores[j], target);
    }
    return sum;
  }
}
