package io.dcatalyst.common.problem;

import java.util.Arrays;

/** log Σ_k exp(s_k) − s_y, for the row's class y. */
public record MultinomialLoss(int classes) implements RowLoss {
  @Override
  public boolean classifies() {
    return true;
  }

  @Override
  public double maxCurvature() {
    return 0.5;
  }

  /** Replaces scores with probabilities, and returns the loss. */
  public double probabilities(double[] scores, int at, double target) {
    int best = at;
    for (int k = at + 1; k < at + classes; k++) {
      best = scores[k] > scores[best] ? k : best;
    }
    double top = scores[best];
    double behind = top - scores[at + (int) target];
    double others = 0;
    for (int k = at; k < at + classes; k++) {
      scores[k] = Math.exp(scores[k] - top);
      others += k == best ? 0 : scores[k];
    }
    double share = 1 / (1 + others);
    for (int k = at; k < at + classes; k++) {
      scores[k] *= share;
    }
    return behind + LogisticLoss.log1p(others);
  }

  /** Turns probabilities into slopes times a factor; returns the probability of a wrong class. */
  private double toSlopes(double[] p, int at, double target, double factor) {
    int own = at + (int) target;
    p[own] = 0;
    // Summed rather than 1 − p_y, which loses a confident row's digits.
    double wrong = 0;
    for (int k = at; k < at + classes; k++) {
      wrong += p[k];
      p[k] *= factor;
    }
    p[own] = -factor * wrong;
    return Math.min(1, wrong);
  }

  @Override
  public double evaluate(
      double[] scores, int rows, double[] targets, double[] weights, int firstRow) {
    double sum = 0;
    for (int j = 0; j < rows; j++) {
      sum += weights[firstRow + j] * probabilities(scores, j * classes, targets[firstRow + j]);
      toSlopes(scores, j * classes, targets[firstRow + j], weights[firstRow + j]);
    }
    return sum;
  }

  @Override
  public void curvatures(double[] scores, int at, double target, CurvatureFloor floor) {
    double loss = probabilities(scores, at, target);
    int best = at;
    for (int k = at + 1; k < at + classes; k++) {
      best = scores[k] > scores[best] ? k : best;
    }
    double others = 0;
    for (int k = at; k < at + classes; k++) {
      others += k == best ? 0 : scores[k];
    }
    for (int k = at; k < at + classes; k++) {
      double rest = k == best ? others : 1 - scores[k];
      double slope = k == at + target ? rest : scores[k];
      scores[k] =
          Math.max(scores[k] * rest, loss > 0 ? floor.share() * slope * slope / (2 * loss) : 0);
    }
  }

  /**
   * Replaces scores with the q of a cautious Hessian, Σ_{k&lt;l} q_k·q_l·(e_k − e_l)(e_k − e_l)ᵀ:
   * the probabilities, with a floor under the own class's, and 0 for those too small to matter.
   */
  public void couplings(double[] scores, int at, double target, CurvatureFloor floor) {
    double loss = probabilities(scores, at, target);
    int own = at + (int) target;
    scores[own] = Math.max(scores[own], loss > 1 ? floor.share() / (2 * loss) : 0);
    double negligible = 1e-6 * Math.min(1, loss);
    for (int k = at; k < at + classes; k++) {
      scores[k] = k == own || scores[k] > negligible ? scores[k] : 0;
    }
  }

  @Override
  public int tallySize() {
    return classes * classes;
  }

  @Override
  public void tally(double[] scores, int at, double target, double weight, double[] table) {
    probabilities(scores, at, target);
    for (int k = 0; k < classes; k++) {
      table[((int) target) * classes + k] += weight * scores[at + k];
    }
  }

  /**
   * The table holds the probability that each class gives away to each other. With a factor per
   * class, what each gives must equal what it gets: the stationary law of a Markov chain, found by
   * Grassmann, Taksar and Heyman's elimination, which never subtracts.
   */
  @Override
  public double[] balance(double[] table) {
    double[] flow = table.clone();
    for (int last = classes - 1; last > 0; last--) {
      double leaving = Double.MIN_NORMAL;
      for (int k = 0; k < last; k++) {
        leaving += flow[last * classes + k];
      }
      for (int from = 0; from < last; from++) {
        flow[from * classes + last] /= leaving;
        for (int to = 0; to < last; to++) {
          flow[from * classes + to] += flow[from * classes + last] * flow[last * classes + to];
        }
      }
    }
    double[] factors = new double[classes];
    factors[0] = 1;
    for (int to = 1; to < classes; to++) {
      for (int from = 0; from < to; from++) {
        factors[to] += factors[from] * flow[from * classes + to];
      }
    }
    double largest = Arrays.stream(factors).max().orElseThrow();
    // Zero slopes are always feasible.
    Arrays.setAll(factors, k -> Double.isFinite(largest) ? factors[k] / largest : 0);
    return factors;
  }

  @Override
  public double shrink(double[] scores, int at, double target, double[] factors) {
    double factor = factors[(int) target];
    double loss = probabilities(scores, at, target);
    return LogisticLoss.shrunkenEntropy(toSlopes(scores, at, target, factor), loss, factor);
  }
}
