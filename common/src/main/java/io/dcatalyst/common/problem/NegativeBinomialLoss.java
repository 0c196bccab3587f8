package io.dcatalyst.common.problem;

/** Half the deviance of a count with the mean μ = exp(s) and the variance μ + μ²/θ. */
public record NegativeBinomialLoss(double theta) implements Loss {
  @Override
  public boolean classifies() {
    return false;
  }

  @Override
  public double value(double score, double target) {
    double mean = Math.exp(score);
    double excess = target - mean;
    double spread = theta * logRatio(target + theta, mean + theta, excess);
    return target == 0
        ? -spread
        : target * logRatio(target * (mean + theta), mean * (target + theta), theta * excess)
            - spread;
  }

  /** log(a/b), given a − b too, so that neither a large count nor a large θ cancels digits. */
  public static double logRatio(double a, double b, double difference) {
    return Math.abs(difference) < 0.5 * b ? Math.log1p(difference / b) : Math.log(a / b);
  }

  @Override
  public double slope(double score, double target) {
    double mean = Math.exp(score);
    return theta * (mean - target) / (mean + theta);
  }

  @Override
  public double curvature(double score, double target) {
    double mean = Math.exp(score);
    return (target + theta) * (theta / (mean + theta)) * (mean / (mean + theta));
  }

  @Override
  public double maxCurvature() {
    return Double.POSITIVE_INFINITY;
  }

  @Override
  public boolean flattensOut(double target) {
    return target == 0;
  }
}
