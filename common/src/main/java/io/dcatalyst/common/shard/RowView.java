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
    double[] sum = new double[layout().dimension()];
    addRows(0, rows(), weights, f, sum);
    return sum;
  }

  /** Σ_j weights_j·a_j, whose rounding error does not grow with the rows: Kahan's sum of blocks. */
  public double[] accurateSums(double[] weights) {
    double[] sum = new double[layout().dimension()];
    double[] block = new double[sum.length];
    int length = Math.max(64, sum.length / 4);
    for (int from = 0; from < rows(); from += length) {
      addRows(from, Math.min(rows(), from + length), weights, value -> value, block);
      for (int i = 0; i < sum.length; i++) {
        double next = sum[i] + block[i];
        block[i] -= next - sum[i];
        sum[i] = next;
      }
    }
    return sum;
  }

  private void addRows(int from, int to, double[] weights, DoubleUnaryOperator f, double[] sum) {
    int outputs = layout().outputs();
    RowEntries entries = new RowEntries();
    for (int row = from; row < to; row++) {
      read(row, entries);
      for (int k = 0; k < entries.count; k++) {
        entries.values[k] = f.applyAsDouble(entries.values[k]);
      }
      Kernels.addToRows(
          entries.values, entries.features, entries.count, weights, row * outputs, outputs, sum);
    }
  }

  /**
   * All rows' products with w, as if summed in twice the precision (Ogita, Rump and Oishi's Dot2).
   * Huge weights that cancel leave a plain product few digits.
   */
  public double[] accurateProducts(double[] w) {
    int outputs = layout().outputs();
    double[] products = new double[Math.multiplyExact(rows(), outputs)];
    RowEntries entries = new RowEntries();
    for (int row = 0; row < rows(); row++) {
      read(row, entries);
      for (int k = 0; k < outputs; k++) {
        double sum = 0;
        double lost = 0;
        for (int e = 0; e < entries.count; e++) {
          double weight = w[entries.features[e] * outputs + k];
          double term = entries.values[e] * weight;
          double next = sum + term;
          double taken = next - sum;
          lost +=
              Math.fma(entries.values[e], weight, -term)
                  + ((sum - (next - taken)) + (term - taken));
          sum = next;
        }
        products[row * outputs + k] = sum + lost;
      }
    }
    return products;
  }

  public double[] weightedSquares(double[] weights) {
    return weightedSums(weights, value -> value * value);
  }
}
