package example;

import io.dcatalyst.spi.LossPlugin;

/** log cosh of the error: a regression loss that outliers do not dominate. */
public final class LogCosh implements LossPlugin {
  @Override
  public String name() {
    return "log-cosh";
  }

  @Override
  public boolean classifies() {
    return false;
  }

  @Override
  public double value(double score, double target) {
    double size = Math.abs(score - target);
    return size + Math.log1p(Math.expm1(-2 * size) / 2);
  }

  @Override
  public double slope(double score, double target) {
    return Math.tanh(score - target);
  }

  @Override
  public double curvature(double score, double target) {
    double slope = slope(score, target);
    return 1 - slope * slope;
  }

  @Override
  public double maxCurvature() {
    return 1;
  }
}
