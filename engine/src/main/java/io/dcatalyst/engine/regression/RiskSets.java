package io.dcatalyst.engine.regression;

import io.dcatalyst.common.regression.Observations;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * One site's rows in the order in which they join the risk sets: by stratum, and from the latest
 * time to the earliest. They join in blocks: a censored row alone, or all events of one time.
 */
final class RiskSets {
  /** Times this close differ only by rounding, and are tied, as in R's survival. */
  private static final double SAME_TIME = 0x1p-26;

  private final Observations rows;
  private final int[] order;
  private final int[] starts;

  RiskSets(Observations rows) {
    this.rows = rows;
    double[] times = tied(rows.times());
    order =
        IntStream.range(0, rows.rows())
            .filter(row -> rows.weights()[row] > 0)
            .boxed()
            .sorted(
                Comparator.<Integer>comparingInt(row -> rows.strata()[row])
                    .thenComparingDouble(row -> -times[row])
                    .thenComparingDouble(row -> rows.response()[row]))
            .mapToInt(Integer::intValue)
            .toArray();
    starts =
        IntStream.rangeClosed(0, order.length)
            .filter(at -> at == 0 || at == order.length || !tie(order[at - 1], order[at], times))
            .toArray();
  }

  private static double[] tied(double[] times) {
    double[] sorted = Arrays.stream(times).map(time -> time + 0.0).sorted().distinct().toArray();
    double mean = Arrays.stream(sorted).map(Math::abs).average().orElse(0);
    double[] firsts =
        IntStream.range(0, sorted.length)
            .filter(i -> i == 0 || sorted[i] - sorted[i - 1] > SAME_TIME * Math.max(1, mean))
            .mapToDouble(i -> sorted[i])
            .toArray();
    return Arrays.stream(times)
        .map(
            time -> {
              int found = Arrays.binarySearch(firsts, time + 0.0);
              return firsts[found >= 0 ? found : -found - 2];
            })
        .toArray();
  }

  private boolean tie(int row, int next, double[] times) {
    return rows.response()[row] == 1
        && times[row] == times[next]
        && rows.strata()[row] == rows.strata()[next];
  }

  int blocks() {
    return starts.length - 1;
  }

  int size(int block) {
    return starts[block + 1] - starts[block];
  }

  int row(int block, int member) {
    return order[starts[block] + member];
  }

  boolean hasEvents(int block) {
    return rows.response()[row(block, 0)] == 1;
  }

  boolean opensStratum(int block) {
    return block == 0 || rows.strata()[row(block, 0)] != rows.strata()[row(block - 1, 0)];
  }
}
