package io.dcatalyst.engine.prepare;

import io.dcatalyst.common.shard.Design;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.collective.Exchange;
import io.dcatalyst.engine.host.Disclosure;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The features' standard deviations over all agents' rows, from sums alone. */
final class Standardization {
  /** A variance below this share of the mean square has lost too many digits to cancellation. */
  private static final double CANCELLED = 1e-5;

  /** A deviation below this share of the mean is rounding: the feature is constant. */
  private static final double CONSTANT = 1e-14;

  private final Design design;
  private final FeatureSpace space;
  private final double[] weights;
  private final DoubleSupplier totalWeight;

  /** {@code totalWeight} is that of all agents' rows, and is asked for once the riders have run. */
  Standardization(
      Design design, FeatureSpace space, IntToDoubleFunction weightOf, DoubleSupplier totalWeight) {
    this.design = design;
    this.space = space;
    weights = new double[design.rows()];
    Arrays.setAll(weights, weightOf);
    this.totalWeight = totalWeight;
  }

  /** 1 over each deviation, and 1 for a constant feature. The riders share the first rounds. */
  double[] scales(Collectives collectives, List<Exchange> riders) {
    double[] squares = design.weightedSquares(weights);
    double[] means = new double[squares.length];
    design.pass(
        new double[squares.length],
        (firstRow, count, factors) -> {
          System.arraycopy(weights, firstRow, factors, 0, count);
          return 0;
        },
        means);
    List<Exchange> sums = new ArrayList<>(riders);
    sums.addAll(
        List.of(
            space.summing(collectives, Disclosure.FEATURE_MOMENTS, means, 1),
            space.summing(collectives, Disclosure.FEATURE_MOMENTS, squares, 1)));
    collectives.run(sums.toArray(Exchange[]::new));
    double rows = totalWeight.getAsDouble();
    Arrays.setAll(means, i -> means[i] / rows);
    double[] variances = new double[means.length];
    Arrays.setAll(variances, i -> squares[i] / rows - means[i] * means[i]);
    int[] doubtful =
        IntStream.range(0, means.length)
            .filter(i -> variances[i] < CANCELLED * squares[i] / rows)
            .toArray();
    if (space.largest(collectives, Disclosure.FEATURE_MOMENTS, doubtful.length) > 0) {
      measureAroundMeans(doubtful, means, variances, collectives);
    }
    double[] scales = new double[means.length];
    for (int i = 0; i < scales.length; i++) {
      double deviation = Math.sqrt(variances[i]);
      boolean varies = Double.isFinite(deviation) && deviation > CONSTANT * Math.abs(means[i]);
      scales[i] = varies ? 1 / deviation : 1;
    }
    return scales;
  }

  /** Such features are in nearly every row, so this costs no more than a pass. */
  private void measureAroundMeans(
      int[] features, double[] means, double[] variances, Collectives collectives) {
    double[] moments = new double[2 * features.length];
    double[] values = new double[means.length];
    double[] one = {1};
    for (int row = 0; row < weights.length; row++) {
      if (weights[row] > 0) {
        design.addRow(row, one, values);
        for (int k = 0; k < features.length; k++) {
          double offset = values[features[k]] - means[features[k]];
          moments[2 * k] += weights[row] * offset;
          moments[2 * k + 1] += weights[row] * offset * offset;
          values[features[k]] = 0;
        }
      }
    }
    if (space.overlap().isEmpty()) {
      collectives.sum(Disclosure.FEATURE_MOMENTS, moments);
    } else {
      sumAmongHolders(features, means, moments, collectives);
    }
    double rows = totalWeight.getAsDouble();
    for (int k = 0; k < features.length; k++) {
      double offset = moments[2 * k] / rows;
      variances[features[k]] = moments[2 * k + 1] / rows - offset * offset;
    }
  }

  /** An agent that lacks a feature takes no part in its sum, so its rows are counted as zeros. */
  private void sumAmongHolders(
      int[] features, double[] means, double[] moments, Collectives collectives) {
    double[] sums = new double[3 * means.length];
    double here = Arrays.stream(weights).sum();
    for (int k = 0; k < features.length; k++) {
      System.arraycopy(moments, 2 * k, sums, 3 * features[k], 2);
      sums[3 * features[k] + 2] = here;
    }
    collectives.run(space.summing(collectives, Disclosure.FEATURE_MOMENTS, sums, 3));
    for (int k = 0; k < features.length; k++) {
      double mean = means[features[k]];
      double absent = totalWeight.getAsDouble() - sums[3 * features[k] + 2];
      moments[2 * k] = sums[3 * features[k]] - absent * mean;
      moments[2 * k + 1] = sums[3 * features[k] + 1] + absent * mean * mean;
    }
  }
}
