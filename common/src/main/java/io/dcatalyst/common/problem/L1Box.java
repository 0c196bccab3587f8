package io.dcatalyst.common.problem;

/**
 * l1·‖x‖₁ with every weight held between two bounds: the penalties that treat each weight alone and
 * are piecewise linear, which {@code auto} solves for exactly.
 *
 * @param scales the bounds apply to x_i·scales[i], the weight on the user's scale; empty for all 1
 */
public record L1Box(int length, double l1, double lowest, double highest, double[] scales)
    implements Penalty {

  public static L1Box lasso(int length, double l1) {
    return new L1Box(length, l1, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, new double[0]);
  }

  public double l1At(int i) {
    return i < length ? l1 : 0;
  }

  public double lowestAt(int i) {
    return i < length ? unscaled(lowest, i) : Double.NEGATIVE_INFINITY;
  }

  public double highestAt(int i) {
    return i < length ? unscaled(highest, i) : Double.POSITIVE_INFINITY;
  }

  private double unscaled(double bound, int i) {
    return scales.length == 0 ? bound : bound / scales[i];
  }

  @Override
  public boolean isZero() {
    return l1 == 0 && Double.isInfinite(lowest) && Double.isInfinite(highest);
  }

  @Override
  public double value(double[] x) {
    double sum = 0;
    for (int i = 0; l1 > 0 && i < length; i++) {
      sum += Math.abs(x[i]);
    }
    return l1 * sum;
  }

  @Override
  public void prox(double[] x, double step) {
    for (int i = 0; !isZero() && i < length; i++) {
      x[i] = proxAt(i, x[i], step);
    }
  }

  @Override
  public void prox(double[] x, double[] steps) {
    for (int i = 0; !isZero() && i < length; i++) {
      x[i] = proxAt(i, x[i], steps[i]);
    }
  }

  @Override
  public double change(double[] from, double[] to) {
    double sum = 0;
    for (int i = 0; l1 > 0 && i < length; i++) {
      sum += Math.abs(to[i]) - Math.abs(from[i]);
    }
    return l1 * sum;
  }

  public double proxAt(int i, double value, double step) {
    double threshold = step * l1At(i);
    double soft = Math.abs(value) <= threshold ? 0 : value - Math.copySign(threshold, value);
    return clamp(i, soft);
  }

  public double clamp(int i, double value) {
    return Math.max(lowestAt(i), Math.min(highestAt(i), value));
  }

  /** The first kink or bound on the way from one side of zero; infinite if there is none. */
  public double edge(int i, double side, double direction) {
    double bound = direction > 0 ? highestAt(i) : lowestAt(i);
    return l1At(i) > 0 && side * direction < 0 && side * bound <= 0 ? 0 : bound;
  }

  /** Whether the penalty is smooth around this value of a weight. */
  public boolean isFree(int i, double value) {
    return (value != 0 || l1At(i) == 0) && value > lowestAt(i) && value < highestAt(i);
  }

  @Override
  public boolean certifiesAlone() {
    return l1 > 0 || (Double.isFinite(lowest) && Double.isFinite(highest));
  }

  @Override
  public double dualScale(double[] y) {
    double steepest = 0;
    for (int i = 0; i < length; i++) {
      if (Double.isInfinite(y[i] > 0 ? highest : lowest)) {
        steepest = Math.max(steepest, Math.abs(y[i]));
      }
    }
    return steepest <= l1 ? 1 : l1 / steepest;
  }

  @Override
  public double conjugate(double[] y) {
    double sum = 0;
    for (int i = 0; i < length; i++) {
      sum += conjugateAt(i, y[i]);
    }
    return sum;
  }

  /** One weight's term of {@link #conjugate}. */
  public double conjugateAt(int i, double y) {
    // The supremum is at a bound or at the kink.
    double kink = clamp(i, 0);
    double bound = y > 0 ? highestAt(i) : lowestAt(i);
    double best = Math.abs(y) > l1 && Double.isFinite(bound) ? bound : kink;
    return y * best - l1 * Math.abs(best);
  }
}
