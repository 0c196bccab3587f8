package io.dcatalyst.engine.curvature;

import io.dcatalyst.common.problem.DataTerm;
import io.dcatalyst.common.shard.RowEntries;
import io.dcatalyst.common.shard.WeightLayout;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.collective.Exchange;
import io.dcatalyst.engine.host.Disclosure;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Each column's mean and mean square over all agents' rows. They tell which columns have an offset:
 * a mean so large beside their spread that a Hessian of the raw values would lose the spread. Such
 * a column has an entry in nearly every row, so taking its mean away makes no row denser.
 */
public final class ColumnMoments {
  /** A whole Hessian suffers from an offset only in its last digits. */
  private static final double NARROW_SPREAD = 1e-4;

  /** A diagonal misjudges the curvature by the inverse of this share. */
  private static final double WIDE_SPREAD = 0.1;

  /** The most numbers that the means of all outputs may take. */
  private static final long MOST_NUMBERS = 16_000_000;

  private final WeightLayout layout;
  private final double[] sums;
  private final double[] squares;
  private final double[] weight = new double[1];

  public ColumnMoments(DataTerm data) {
    layout = data.design().layout();
    sums = new double[layout.columns()];
    squares = new double[layout.columns()];
    RowEntries row = new RowEntries();
    for (int j = 0; j < data.rows(); j++) {
      data.design().read(j, row);
      add(row, data.weights()[j]);
    }
  }

  private void add(RowEntries row, double rowWeight) {
    weight[0] += rowWeight;
    for (int e = 0; e < row.count; e++) {
      sums[row.features[e]] += row.values[e] * rowWeight;
      squares[row.features[e]] += row.values[e] * row.values[e] * rowWeight;
    }
  }

  /** By column, the weighted sum of squares of this agent's rows. */
  static double[] ownSquares(DataTerm data) {
    return new ColumnMoments(data).squares;
  }

  /** To be run before anything else is asked. */
  public List<Exchange> summing(Collectives collectives) {
    return Stream.of(sums, squares, weight)
        .map(v -> collectives.summingSoon(Disclosure.FEATURE_MOMENTS, v))
        .toList();
  }

  public double meanSquare(int column) {
    return squares[column] / weight[0];
  }

  /** By column, the mean where it is an offset and else 0; empty if no feature has one. */
  public double[] offsets() {
    double spread = HessianShape.of(layout).narrow() ? NARROW_SPREAD : WIDE_SPREAD;
    double[] offsets = new double[sums.length];
    for (int c = 0; c < offsets.length; c++) {
      double mean = sums[c] / weight[0];
      offsets[c] = mean * mean > (1 - spread) * meanSquare(c) ? mean : 0;
    }
    boolean any = Arrays.stream(offsets, 0, layout.features()).anyMatch(offset -> offset != 0);
    return any && (long) layout.dimension() * layout.outputs() <= MOST_NUMBERS
        ? offsets
        : new double[0];
  }
}
