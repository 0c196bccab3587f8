package io.dcatalyst.engine.solver.splitting;

import io.dcatalyst.common.problem.MultinomialLoss;
import io.dcatalyst.engine.host.Memory;

/**
 * The dual step for the multinomial loss. With t as log-probabilities it solves t_k + q·e^t_k = b_k
 * − ν and Σ e^t_k = 1 by Newton's method, which takes one exponential for each class.
 */
final class SoftmaxStep implements DualStep {
  /** How far the probabilities may miss Newton's forecast, as a share of their whole change. */
  private static final double LEFT = 0.05;

  private static final int MOST_ITERATIONS = 100;

  private final double[] scores;
  private final double[] targets;
  private final double[] probabilities;
  private final double[] before;

  /** For each class, 1 over the derivative of the left side. */
  private final double[] gains;

  SoftmaxStep(MultinomialLoss loss, double[] scores, double[] targets, Memory memory) {
    this.scores = scores;
    this.targets = targets;
    before = new double[loss.classes()];
    gains = new double[loss.classes()];
    probabilities = memory.once("probabilities", () -> normalize(loss));
  }

  private double[] normalize(MultinomialLoss loss) {
    double[] first = scores.clone();
    for (int row = 0, at = 0; row < targets.length; row++, at += before.length) {
      double logSum = loss.probabilities(first, at, targets[row]) + scores[at + (int) targets[row]];
      for (int k = 0; k < before.length; k++) {
        scores[at + k] -= logSum;
      }
    }
    return first;
  }

  @Override
  public void solve(int row, double q, double[] b) {
    int at = row * b.length;
    int own = (int) targets[row];
    b[own] += q;
    System.arraycopy(probabilities, at, before, 0, b.length);
    // Below this, q·e^t hardly counts; above it, a step up is far too long.
    double knee = -Math.log(1 + q);
    boolean done = false;
    for (int k = 0; !done && k < MOST_ITERATIONS; k++) {
      done = newtonStep(at, q, b, knee);
    }
    double sum = 0;
    for (int k = 0; k < b.length; k++) {
      sum += probabilities[at + k];
    }
    double logSum = Math.log(sum);
    double share = 1 / sum;
    double wrong = 0;
    for (int k = 0; k < b.length; k++) {
      scores[at + k] -= logSum;
      probabilities[at + k] *= share;
      b[k] = probabilities[at + k];
      wrong += k == own ? 0 : b[k];
    }
    b[own] = -wrong;
  }

  /** Returns whether the step's linear model held. */
  private boolean newtonStep(int at, double q, double[] b, double knee) {
    double excess = -1;
    double response = 0;
    for (int k = 0; k < b.length; k++) {
      double p = probabilities[at + k];
      gains[k] = 1 / (1 + q * p);
      excess += p + p * gains[k] * (b[k] - scores[at + k] - q * p);
      response += p * gains[k];
    }
    double nu = excess / response;
    double missed = 0;
    double changed = 0;
    for (int k = 0; k < b.length; k++) {
      double p = probabilities[at + k];
      double t = scores[at + k];
      double step = gains[k] * (b[k] - nu - t - q * p);
      double ceiling = (t > knee ? t : knee) + 1;
      t = t + step < ceiling ? t + step : ceiling;
      double next = Math.exp(t);
      scores[at + k] = t;
      probabilities[at + k] = next;
      missed += Math.abs(next - p * (1 + step));
      changed += Math.abs(next - before[k]);
    }
    return missed <= LEFT * changed + 1e-14;
  }
}
