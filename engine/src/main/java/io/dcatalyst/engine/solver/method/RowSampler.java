package io.dcatalyst.engine.solver.method;

import java.util.function.IntToDoubleFunction;

/** Draws an agent's rows in proportion to their importance. */
public final class RowSampler {
  private final double[] importance;
  private final double[] cumulative;
  private final double total;

  public RowSampler(int rows, IntToDoubleFunction importanceOf) {
    importance = new double[rows];
    cumulative = new double[rows];
    double sum = 0;
    for (int row = 0; row < rows; row++) {
      importance[row] = importanceOf.applyAsDouble(row);
      sum += importance[row];
      cumulative[row] = sum;
    }
    total = sum;
  }

  /** Whether there is no row to draw. */
  public boolean isEmpty() {
    return total == 0;
  }

  public double total() {
    return total;
  }

  public double probability(int row) {
    return importance[row] / total;
  }

  public int draw(RandomStream draws) {
    double target = draws.uniform() * total;
    int low = 0;
    int high = cumulative.length - 1;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (cumulative[middle] > target) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }
}
