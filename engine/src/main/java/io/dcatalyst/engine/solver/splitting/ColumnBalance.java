package io.dcatalyst.engine.solver.splitting;

import io.dcatalyst.engine.host.Memory;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * Residual balancing for single columns. What is slow in the end often involves a few features,
 * such as two rare words of which a lasso keeps one. Their ρ gets a factor: below 1 where z moves,
 * and above where the agents disagree. Each agent has its own, since only the sum of ρ is agreed.
 */
final class ColumnBalance {
  /** Only a column with this many times the mean residual has its factor changed much. */
  private static final double OUTSTANDING = 10;

  private static final double MOST_CHANGE = 30;
  private static final double RANGE = 1000;

  private final double[] factors;
  private final double[] disagreements;
  private final double[] movements;

  ColumnBalance(int columns, Memory memory) {
    factors = memory.once("factors", () -> DoubleStream.generate(() -> 1).limit(columns).toArray());
    disagreements = memory.vector("disagreements", columns);
    movements = memory.vector("movements", columns);
  }

  double factor(int column) {
    return factors[column];
  }

  void observe(int column, double disagreement, double movement) {
    disagreements[column] += disagreement;
    movements[column] += movement;
  }

  /** Moves the factors by what was observed since the last time. */
  void adapt() {
    double total = Arrays.stream(movements).sum() + Arrays.stream(disagreements).sum();
    double prior = OUTSTANDING * total / factors.length;
    for (int j = 0; prior > 0 && j < factors.length; j++) {
      double change = Math.sqrt((disagreements[j] + prior) / (movements[j] + prior));
      factors[j] = within(RANGE, factors[j] * within(MOST_CHANGE, change));
    }
    Arrays.fill(movements, 0);
    Arrays.fill(disagreements, 0);
  }

  private static double within(double range, double factor) {
    return Math.max(1 / range, Math.min(range, factor));
  }
}
