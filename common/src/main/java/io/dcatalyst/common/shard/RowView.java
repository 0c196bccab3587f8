package io.dcatalyst.common.shard;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.common.kernel.Workers;
import java.util.function.DoubleUnaryOperator;

/** A matrix that can be read row by row, by several threads at once. */
public abstract sealed class RowView permits Design, ShiftedRows {
  public abstract WeightLayout layout();

  public abstract int rows();

  public abstract Workers workers();

  abstract void read(int row, RowEntries into);

  /**
   * Σ_j weights_j·f(a_j), entry by entry, for an f that maps 0 to 0. {@code weights} has one number
   * per row and output.
   */
  public double[] weightedSums(double[] weights, DoubleUnaryOperator f) {
    int outputs = layout().outputs();
    double[] sum = new double[layout().dimension()];
    RowEntries entries = new RowEntries();
    for (int row = 0; row < rows(); row++) {
      read(row, entries);
      for (int k = 0; k < entries.count; k++) {
        entries.values[k] = f.applyAsDouble(entries.values[k]);
      }
      Kernels.addToRows(
          entries.values, entries.features, entries.count, weights, row * outputs, outputs, sum);
    }
    return sum;
  }

  public double[] weightedSquares(double[] weights) {
    return weightedSums(weights, value -> value * value);
  }
}
