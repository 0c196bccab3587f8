package io.dcatalyst.engine.collective;

import com.google.common.primitives.Doubles;
import io.dcatalyst.common.shard.FeatureIds;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A row of {@code width} numbers for each of some features. What follows the rows is ignored. */
public record FeatureRows(FeatureIds ids, double[] numbers, int width) {
  /** Without the rows that are all zero. */
  public FeatureRows nonzero() {
    return only(
        FeatureIds.of(
            IntStream.range(0, ids.size()).filter(this::isNonzero).map(ids::id).toArray()));
  }

  private boolean isNonzero(int row) {
    for (int k = 0; k < width; k++) {
      if (numbers[row * width + k] != 0) {
        return true;
      }
    }
    return false;
  }

  FeatureRows without(FeatureIds others) {
    return only(ids.minus(others));
  }

  /** The two agree on the features that both have. */
  FeatureRows union(FeatureRows other) {
    FeatureRows both = only(ids.union(other.ids));
    other.copyTo(both);
    return both;
  }

  /** The rows of these features, with zeros for those that it lacks. */
  public FeatureRows only(FeatureIds wanted) {
    FeatureRows rows =
        new FeatureRows(wanted, new double[Math.multiplyExact(wanted.size(), width)], width);
    copyTo(rows);
    return rows;
  }

  private void copyTo(FeatureRows target) {
    int[] places = ids.positionsIn(target.ids);
    for (int row = 0; row < places.length; row++) {
      for (int k = 0; places[row] >= 0 && k < width; k++) {
        target.numbers[places[row] * width + k] = numbers[row * width + k];
      }
    }
  }

  double[] packed() {
    return Doubles.concat(numbers, ids.packed(), new double[] {numbers.length});
  }

  static FeatureRows unpack(double[] packed, int width) {
    int end = (int) packed[packed.length - 1];
    FeatureIds ids = FeatureIds.unpack(Arrays.copyOfRange(packed, end, packed.length - 1));
    return new FeatureRows(ids, packed, width);
  }
}
