package io.dcatalyst.common.problem;

/** e²/2 up to the threshold and linear beyond it, for the error e = s − b. */
public record HuberLoss(double threshold) implements Loss {
  @Override
  public boolean classifies() {
    return false;
  }

  @Override
  public double value(double score, double target) {
    double slope = slope(score, target);
    return slope * (score - target - 0.5 * slope);
  }

  @Override
  public double slope(double score, double target) {
    return Math.max(-threshold, Math.min(threshold, score - target));
  }

  @Override
  public double curvature(double score, double target) {
    return Math.abs(score - target) <= threshold ? 1 : 0;
  }

  @Override
  public double maxCurvature() {
    return 1;
  }

  @Override
  public double slack(double score, double target, double c) {
    double slope = slope(score, target);
    return (1 - c) * slope * (0.5 * (1 - c) * slope + (score - target - slope));
  }
}
