package io.dcatalyst.common.problem;

/** One loss per output: a plain model with one output, one class against the rest with more. */
public record SeparateLosses(Loss loss, int outputs) implements RowLoss {
  /** What the loss of one output compares its score with. */
  public double targetOf(int output, double target) {
    if (outputs == 1) {
      return target;
    }
    return output == target ? 1 : -1;
  }

  @Override
  public boolean classifies() {
    return loss.classifies();
  }

  @Override
  public double maxCurvature() {
    return loss.maxCurvature();
  }

  @Override
  public double evaluate(
      double[] scores, int rows, double[] targets, double[] weights, int firstRow) {
    if (outputs == 1) {
      return loss.evaluate(scores, rows, targets, weights, firstRow);
    }
    double sum = 0;
    for (int j = 0; j < rows; j++) {
      for (int k = 0; k < outputs; k++) {
        double score = scores[j * outputs + k];
        double target = targetOf(k, targets[firstRow + j]);
        sum += weights[firstRow + j] * loss.value(score, target);
        scores[j * outputs + k] = weights[firstRow + j] * loss.slope(score, target);
      }
    }
    return sum;
  }

  @Override
  public void curvatures(double[] scores, int at, double target, CurvatureFloor floor) {
    for (int k = 0; k < outputs; k++) {
      scores[at + k] = loss.flooredCurvature(scores[at + k], targetOf(k, target), floor);
    }
  }

  @Override
  public int tallySize() {
    return 2 * outputs;
  }

  private static int side(int output, double slope) {
    return 2 * output + (slope > 0 ? 1 : 0);
  }

  @Override
  public void tally(double[] scores, int at, double target, double weight, double[] table) {
    for (int k = 0; k < outputs; k++) {
      double slope = loss.slope(scores[at + k], targetOf(k, target));
      table[side(k, slope)] += weight * Math.abs(slope);
    }
  }

  /** Of the positive and the negative slopes, the heavier side shrinks to match the other. */
  @Override
  public double[] balance(double[] table) {
    double[] factors = new double[table.length];
    for (int side = 0; side < table.length; side++) {
      double other = table[side ^ 1];
      factors[side] = table[side] > other ? other / table[side] : 1;
    }
    return factors;
  }

  @Override
  public double shrink(double[] scores, int at, double target, double[] factors) {
    double slack = 0;
    for (int k = 0; k < outputs; k++) {
      double slope = loss.slope(scores[at + k], targetOf(k, target));
      double factor = factors[side(k, slope)];
      slack += loss.slack(scores[at + k], targetOf(k, target), factor);
      scores[at + k] = factor * slope;
    }
    return slack;
  }
}
