package io.dcatalyst.engine.solver.splitting;

import io.dcatalyst.common.problem.LogisticLoss;
import io.dcatalyst.common.problem.Loss;
import io.dcatalyst.common.problem.SeparateLosses;
import io.dcatalyst.engine.host.Memory;
import java.util.Arrays;

/** The dual step for any loss of one score: Newton's method within a bracket. */
final class SeparateStep implements DualStep {
  /** The share of its error that a step may leave; the row is soon visited again. */
  private static final double LEFT = 0.01;

  private static final int MOST_ITERATIONS = 100;

  private final SeparateLosses losses;
  private final Loss loss;
  private final double[] scores;
  private final double[] targets;
  private final double[] slopes;

  SeparateStep(SeparateLosses losses, double[] scores, double[] targets, Memory memory) {
    this.losses = losses;
    this.scores = scores;
    this.targets = targets;
    loss = losses.loss();
    slopes = memory.once("slopes", this::firstSlopes);
  }

  private double[] firstSlopes() {
    int outputs = losses.outputs();
    double[] first = new double[scores.length];
    Arrays.setAll(
        first, i -> loss.slope(scores[i], losses.targetOf(i % outputs, targets[i / outputs])));
    return first;
  }

  @Override
  public void solve(int row, double q, double[] b) {
    for (int k = 0; k < b.length; k++) {
      b[k] = solve(row * b.length + k, losses.targetOf(k, targets[row]), q, b[k]);
    }
  }

  private double solve(int i, double target, double q, double b) {
    double t = scores[i];
    double slope = slopes[i];
    double error = t + q * slope - b;
    double enough = LEFT * Math.abs(error) + 1e-15 * Math.abs(b);
    // The left side grows at least as fast as t, which brackets the root.
    double low = error > 0 ? t - error : t;
    double high = error > 0 ? t : t - error;
    boolean slow = false;
    for (int k = 0; Math.abs(error) > enough && k < MOST_ITERATIONS; k++) {
      t -= error / (1 + q * curvature(t, target, slope));
      if (slow || !(t >= low && t <= high)) {
        t = 0.5 * (low + high);
      }
      slope = loss.slope(t, target);
      double next = t + q * slope - b;
      slow = !slow && Math.abs(next) > 0.5 * Math.abs(error);
      error = next;
      if (error > 0) {
        high = t;
      } else {
        low = t;
      }
    }
    scores[i] = t;
    slopes[i] = slope;
    return slope;
  }

  /** For the commonest loss it follows from the slope, which saves half of the exponentials. */
  private double curvature(double t, double target, double slope) {
    return loss instanceof LogisticLoss
        ? Math.abs(slope) - slope * slope
        : loss.curvature(t, target);
  }
}
