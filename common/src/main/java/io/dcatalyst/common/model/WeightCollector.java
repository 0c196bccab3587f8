package io.dcatalyst.common.model;

import io.dcatalyst.common.shard.FeatureIds;
import io.dcatalyst.common.shard.WeightLayout;
import java.util.Arrays;

/**
 * Takes a row for every feature in turn, and stores few of them. It holds runs of equal rows, and
 * in the end leaves out the commoner of zero and the value of the longest run, which is a bound.
 */
final class WeightCollector {
  /** A shorter run is as likely chance as a bound. */
  private static final int SHORTEST_REST = 32;

  private final int outputs;
  private double[] rows = {};
  private int[] lengths = {};
  private int runs;
  private int features;

  WeightCollector(int outputs) {
    this.outputs = outputs;
  }

  /** Adds a row {@code count} times. */
  void add(double[] row, int count) {
    features += count;
    if (runs > 0 && Arrays.equals(rows, (runs - 1) * outputs, runs * outputs, row, 0, outputs)) {
      lengths[runs - 1] += count;
      return;
    }
    if (runs == lengths.length) {
      lengths = Arrays.copyOf(lengths, runs + runs / 2 + 1);
      rows = Arrays.copyOf(rows, arrayLength(lengths.length));
    }
    System.arraycopy(row, 0, rows, runs * outputs, outputs);
    lengths[runs++] = count;
  }

  /** {@code intercepts} is the last row, or empty. */
  SparseWeights build(double[] intercepts) {
    double bound = valueOfLongestRun();
    double rest = rowsOf(bound) > Math.max(rowsOf(0), features / 2) ? bound : 0;
    int[] columns = new int[features - rowsOf(rest)];
    double[] values = new double[arrayLength(columns.length + (intercepts.length > 0 ? 1 : 0))];
    int stored = 0;
    for (int run = 0, first = 0; run < runs; first += lengths[run++]) {
      int count = SparseWeights.isRest(rows, run * outputs, outputs, rest) ? 0 : lengths[run];
      for (int k = 0; k < count; k++) {
        System.arraycopy(rows, run * outputs, values, stored * outputs, outputs);
        columns[stored++] = first + k;
      }
    }
    System.arraycopy(intercepts, 0, values, stored * outputs, intercepts.length);
    WeightLayout layout = new WeightLayout(features, outputs, intercepts.length > 0);
    return new SparseWeights(layout, FeatureIds.of(columns), values, rest);
  }

  private double valueOfLongestRun() {
    int longest = 0;
    for (int run = 1; run < runs; run++) {
      longest = lengths[run] > lengths[longest] ? run : longest;
    }
    return runs == 0 || lengths[longest] < SHORTEST_REST ? 0 : rows[longest * outputs];
  }

  private int rowsOf(double value) {
    int count = 0;
    for (int run = 0; run < runs; run++) {
      count += SparseWeights.isRest(rows, run * outputs, outputs, value) ? lengths[run] : 0;
    }
    return count;
  }

  private int arrayLength(int count) {
    if ((long) count * outputs > Integer.MAX_VALUE - 8) {
      throw new OutOfMemoryError("too many weights for an array");
    }
    return count * outputs;
  }
}
