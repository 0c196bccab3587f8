package io.dcatalyst.common.problem;

/** Half the deviance of a share of successes in [0, 1], whose log odds are the score. */
public final class BinomialLoss implements Loss {
  private static final Loss LOGISTIC = new LogisticLoss();

  @Override
  public boolean classifies() {
    return false;
  }

  @Override
  public double value(double score, double target) {
    return part(score, target) + part(-score, 1 - target);
  }

  private static double part(double score, double share) {
    return share == 0 ? 0 : share * (LOGISTIC.value(score, 1) + Math.log(share));
  }

  @Override
  public double slope(double score, double target) {
    // From the nearer end, so that a tiny slope keeps its digits.
    return score > 0 ? (1 - target) + LOGISTIC.slope(score, 1) : LOGISTIC.slope(score, -1) - target;
  }

  @Override
  public double curvature(double score, double target) {
    return LOGISTIC.curvature(score, 1);
  }

  @Override
  public double maxCurvature() {
    return LOGISTIC.maxCurvature();
  }

  @Override
  public boolean flattensOut(double target) {
    return target == 0 || target == 1;
  }
}
