package io.dcatalyst.common.problem;

/** max(0, 1 − b·s)². */
public final class SquaredHingeLoss implements Loss {
  @Override
  public boolean classifies() {
    return true;
  }

  @Override
  public double value(double score, double target) {
    double shortfall = Math.max(0, 1 - target * score);
    return shortfall * shortfall;
  }

  @Override
  public double slope(double score, double target) {
    return -2 * target * Math.max(0, 1 - target * score);
  }

  @Override
  public double curvature(double score, double target) {
    return target * score < 1 ? 2 : 0;
  }

  /** As in an interior-point method, a row beyond the margin holds a step back the nearer it is. */
  @Override
  public double flooredCurvature(double score, double target, CurvatureFloor floor) {
    double beyond = target * score - 1;
    return beyond <= 0 ? 2 : 2 * floor.decrease() / (floor.decrease() + beyond * beyond);
  }

  @Override
  public double maxCurvature() {
    return 2;
  }

  @Override
  public double slack(double score, double target, double c) {
    return (1 - c) * (1 - c) * value(score, target);
  }
}
