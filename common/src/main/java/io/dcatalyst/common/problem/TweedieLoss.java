package io.dcatalyst.common.problem;

/**
 * Half the deviance of a mean exp(s) whose variance is its {@code power}: 1 is Poisson's, and 2 the
 * gamma's. Targets are not negative.
 */
public record TweedieLoss(double power) implements Loss {
  @Override
  public boolean classifies() {
    return false;
  }

  @Override
  public double value(double score, double target) {
    if (target == 0) {
      return exp(2 - power, score) / (2 - power);
    }
    // In terms of log(mean / target), counts in the millions cancel no digits.
    double excess = score - Math.log(target);
    return Math.pow(target, 2 - power) * (growth(2 - power, excess) - growth(1 - power, excess));
  }

  @Override
  public double slope(double score, double target) {
    return exp(2 - power, score) - pull(score, target);
  }

  @Override
  public double curvature(double score, double target) {
    return (2 - power) * exp(2 - power, score) + (power - 1) * pull(score, target);
  }

  @Override
  public double maxCurvature() {
    return Double.POSITIVE_INFINITY;
  }

  /** Below its target, a tangent overshoots exponentially, while the secant steps right onto it. */
  @Override
  public double flooredCurvature(double score, double target, CurvatureFloor floor) {
    double shortfall = Math.log(target) - score;
    double curvature = curvature(score, target);
    return shortfall > 1
        ? Math.max(curvature, floor.share() * -slope(score, target) / shortfall)
        : curvature;
  }

  @Override
  public double mean(double score) {
    return Math.exp(score);
  }

  @Override
  public boolean flattensOut(double target) {
    return target == 0;
  }

  @Override
  public boolean takesNegativeTargets() {
    return false;
  }

  private double pull(double score, double target) {
    return target == 0 ? 0 : target * exp(1 - power, score);
  }

  private static double exp(double rate, double x) {
    return rate == 0 ? 1 : Math.exp(rate * x);
  }

  /** The integral of exp(rate·t) from 0 to x. */
  private static double growth(double rate, double x) {
    return rate == 0 ? x : Math.expm1(rate * x) / rate;
  }
}
