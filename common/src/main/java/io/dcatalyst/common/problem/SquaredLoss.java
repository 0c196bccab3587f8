package io.dcatalyst.common.problem;

/** (s − b)²/2. */
public final class SquaredLoss implements Loss {
  @Override
  public boolean classifies() {
    return false;
  }

  @Override
  public double value(double score, double target) {
    return 0.5 * (score - target) * (score - target);
  }

  @Override
  public double slope(double score, double target) {
    return score - target;
  }

  @Override
  public double curvature(double score, double target) {
    return 1;
  }

  @Override
  public double maxCurvature() {
    return 1;
  }

  @Override
  public double slack(double score, double target, double c) {
    return (1 - c) * (1 - c) * value(score, target);
  }
}
