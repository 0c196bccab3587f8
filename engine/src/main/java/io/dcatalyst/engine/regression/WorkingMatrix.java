package io.dcatalyst.engine.regression;

import io.dcatalyst.common.kernel.Cholesky;
import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.common.shard.Design;
import io.dcatalyst.common.shard.Gram;
import io.dcatalyst.common.shard.RowEntries;
import java.util.Arrays;

/**
 * One site's rows in the columns of the {@link Basis}, which may change between two calls. The
 * intercept comes first here, as in R, and last in the design.
 */
final class WorkingMatrix {
  /** Rows are cut into slices by their number alone, so that threads change no bit. */
  private static final int SLICE_ROWS = 50_000;

  private static final int MOST_SLICES = 8;

  private final Design design;
  private final Basis basis;
  private final int shift;
  private long version;
  private int[] residuals = {};

  /** By residual column, its value in each row. */
  private double[][] values = {};

  WorkingMatrix(Design design, Basis basis) {
    this.design = design;
    this.basis = basis;
    shift = design.layout().intercept() ? 1 : 0;
  }

  int rows() {
    return design.rows();
  }

  int size() {
    return basis.size();
  }

  private int column(int feature) {
    return (feature + shift) % size();
  }

  private void refresh() {
    if (version != basis.version()) {
      version = basis.version();
      residuals = basis.residuals();
      values = new double[residuals.length][];
      Arrays.setAll(values, r -> products(basis.combination(residuals[r])));
    }
  }

  private double[] products(double[] coefficients) {
    double[] x = new double[size()];
    Arrays.setAll(x, feature -> coefficients[column(feature)]);
    double[] products = new double[rows()];
    design.pass(
        x,
        (firstRow, rows, scores) -> {
          System.arraycopy(scores, 0, products, firstRow, rows);
          return 0;
        },
        null);
    return products;
  }

  /** Each row's product with x. */
  double[] times(double[] x) {
    refresh();
    double[] plain = new double[size()];
    Arrays.setAll(plain, j -> basis.isPlain(j) ? x[j] : 0);
    double[] products = products(plain);
    for (int r = 0; r < residuals.length; r++) {
      Kernels.axpy(x[residuals[r]], values[r], products);
    }
    return products;
  }

  /** Σ_j factor_j·a_j. */
  double[] sumRows(double[] factors) {
    refresh();
    double[] byFeature = new double[size()];
    design.sumRows(factors, byFeature);
    double[] sum = new double[size()];
    for (int feature = 0; feature < size(); feature++) {
      sum[column(feature)] = byFeature[feature];
    }
    for (int r = 0; r < residuals.length; r++) {
      sum[residuals[r]] = Kernels.dot(factors, values[r]);
    }
    return sum;
  }

  /** Σ_j weight_j·a_j a_jᵀ, packed. */
  double[] gram(double[] weights) {
    refresh();
    int slices = Math.min(MOST_SLICES, 1 + rows() / SLICE_ROWS);
    double[][] parts = new double[slices][];
    design
        .workers()
        .run(
            slices,
            slice -> {
              Gram gram = new Gram(size());
              RowEntries entries = new RowEntries();
              int end = (int) ((slice + 1L) * rows() / slices);
              for (int row = (int) ((long) slice * rows() / slices); row < end; row++) {
                if (weights[row] != 0) {
                  read(row, entries);
                  gram.add(entries, weights[row]);
                }
              }
              parts[slice] = gram.packed();
            });
    double[] sum = new double[Cholesky.rowStart(size())];
    Arrays.stream(parts).forEach(part -> Kernels.axpy(1, part, sum));
    return sum;
  }

  /** Writes one row out in full. */
  void read(int row, RowEntries scratch, double[] into) {
    refresh();
    read(row, scratch);
    Arrays.fill(into, 0);
    for (int e = 0; e < scratch.count; e++) {
      into[scratch.features[e]] = scratch.values[e];
    }
  }

  /** The entries come in no order. */
  private void read(int row, RowEntries into) {
    design.read(row, into);
    into.reserve(into.count + residuals.length);
    int size = size();
    int kept = 0;
    for (int e = 0; e < into.count; e++) {
      int shifted = into.features[e] + shift;
      int column = shifted == size ? 0 : shifted;
      if (basis.isPlain(column)) {
        into.features[kept] = column;
        into.values[kept++] = into.values[e];
      }
    }
    for (int r = 0; r < residuals.length; r++) {
      into.features[kept] = residuals[r];
      into.values[kept++] = values[r][row];
    }
    into.count = kept;
  }
}
