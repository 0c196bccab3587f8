package io.dcatalyst.engine.certificate;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.common.problem.DataTerm;
import io.dcatalyst.common.problem.MultinomialLoss;

/**
 * The duals of a multinomial loss. A wrong class's θ is its probability under the dual point, and
 * the row's own class makes their sum zero. The curvatures are the probabilities at w.
 */
final class MultinomialDuals extends RowDuals {
  MultinomialDuals(DataTerm data, MultinomialLoss loss, double[] w, int agents, double negligible) {
    super(data, w, agents, negligible);
    Kernels.copy(scores, curvatures);
    for (int row = 0; row < data.rows(); row++) {
      loss.probabilities(curvatures, row * outputs, data.targets()[row]);
      for (int e = row * outputs; e < (row + 1) * outputs; e++) {
        if (e != own(row)) {
          slopes[e] = curvatures[e];
          slopes[own(row)] -= curvatures[e];
          losses[e] = curvatures[e];
          sides[e] = -1;
        }
      }
    }
  }

  private int own(int row) {
    return row * outputs + (int) data.targets()[row];
  }

  @Override
  void timesHessian(int row, double[] products, int at) {
    int first = row * outputs;
    // Measured from the own class, a confident row keeps its digits.
    double base = products[at + own(row) - first];
    double total = 0;
    double mean = 0;
    for (int k = 0; k < outputs; k++) {
      products[at + k] -= base;
      total += curvature(first + k);
      mean += curvature(first + k) * products[at + k];
    }
    for (int k = 0; k < outputs; k++) {
      products[at + k] = curvature(first + k) * (total * products[at + k] - mean);
    }
  }

  @Override
  double[] diagonal() {
    double[] diagonal = new double[scores.length];
    for (int row = 0; row < data.rows(); row++) {
      double wrong = 0;
      for (int e = row * outputs; e < (row + 1) * outputs; e++) {
        wrong += e == own(row) ? 0 : curvature(e);
      }
      for (int e = row * outputs; e < (row + 1) * outputs; e++) {
        double others = e == own(row) ? wrong : curvature(own(row)) + (wrong - curvature(e));
        diagonal[e] = curvature(e) * others;
      }
    }
    return diagonal;
  }

  @Override
  double gain(int entry, double[] products) {
    return products[own(entry / outputs)] - products[entry];
  }

  @Override
  void settle(int row) {
    theta[own(row)] = 0;
    double wrong = 0;
    for (int e = row * outputs; e < (row + 1) * outputs; e++) {
      wrong += theta[e];
    }
    theta[own(row)] = -wrong;
  }

  /** A row's slack is a Kullback–Leibler divergence, which Pearson's χ² bounds term by term. */
  @Override
  double slack(int e) {
    double change = theta[e] - slopes[e];
    if (change == 0) {
      return 0;
    }
    return curvatures[e] + change < 0 ? Double.POSITIVE_INFINITY : change * change / curvatures[e];
  }
}
