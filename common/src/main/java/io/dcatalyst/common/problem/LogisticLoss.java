package io.dcatalyst.common.problem;

/** log(1 + exp(−b·s)). */
public final class LogisticLoss implements Loss {
  private static final double NEAR_OVERFLOW = 1e300;

  @Override
  public boolean classifies() {
    return true;
  }

  @Override
  public double value(double score, double target) {
    double margin = target * score;
    return Math.max(0, -margin) + log1p(Math.exp(-Math.abs(margin)));
  }

  @Override
  public double slope(double score, double target) {
    return -target / (1 + Math.exp(target * score));
  }

  @Override
  public double curvature(double score, double target) {
    double e = Math.exp(-Math.abs(score));
    return e / ((1 + e) * (1 + e));
  }

  @Override
  public double maxCurvature() {
    return 0.25;
  }

  @Override
  public double slack(double score, double target, double c) {
    return shrunkenEntropy(Math.abs(slope(score, target)), value(score, target), c);
  }

  /** KL(c·p ‖ p) for the probability p of a wrong label, given the loss −log(1 − p). */
  static double shrunkenEntropy(double p, double loss, double c) {
    if (c == 1) {
      return 0;
    }
    double q = c * p;
    return q == 0 ? loss : Math.max(0, q * Math.log(c) + (1 - q) * (log1p(-q) + loss));
  }

  /** As accurate as {@link Math#log1p}, which is a slow native call on Java 17. */
  static double log1p(double x) {
    double sum = 1 + x;
    return sum == 1 ? x : Math.log(sum) * (x / (sum - 1));
  }

  @Override
  public double evaluate(
      double[] scores, int rows, double[] targets, double[] weights, int firstRow) {
    double sum = 0;
    // Σ log(1 + e) = log Π(1 + e), so one logarithm serves all rows. The product is kept less 1,
    // which preserves tiny losses.
    double productLess1 = 0;
    for (int j = 0; j < rows; j++) {
      double weight = weights[firstRow + j];
      double target = targets[firstRow + j];
      double margin = target * scores[j];
      double size = Math.abs(margin);
      double e = Math.exp(-size);
      sum += weight * 0.5 * (size - margin);
      if (weight == 1) {
        productLess1 += e + e * productLess1;
        if (productLess1 > NEAR_OVERFLOW) {
          sum += Math.log(productLess1);
          productLess1 = 0;
        }
      } else if (weight != 0) {
        sum += weight * log1p(e);
      }
      scores[j] = -weight * target * (margin > 0 ? e : 1) / (1 + e);
    }
    return sum + log1p(productLess1);
  }
}
