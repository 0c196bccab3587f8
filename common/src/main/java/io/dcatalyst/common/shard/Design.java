package io.dcatalyst.common.shard;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.common.kernel.Workers;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A shard as one job's matrix: with its features, intercept and column scales. It has scratch
 * space, so one thread uses it at a time.
 */
public final class Design extends RowView {
  /** Work below this many entries is not worth a thread. */
  private static final long SLICE_ENTRIES = 400_000;

  private static final int MOST_SLICES = 16;

  private final Shard shard;

  private final WeightLayout layout;
  private final double @Nullable [] scales;
  private final Workers workers;
  private final Slice[] slices;

  /** The job's column for each of the shard's own; null where they are the same. */
  private final int @Nullable [] columns;

  /** That of the vectors within a pass, which have the shard's own features alone. */
  private final WeightLayout own;

  /** The point of a pass, gathered and scaled; empty if it can be used as it is. */
  private final double[] prepared;

  private final RowEntries entries = new RowEntries();

  /** Turns the scores of some rows into the factors by which they enter a sum. */
  @FunctionalInterface
  public interface RowFunction {
    /**
     * Works in place on {@code rows} groups of scores. May be called from several threads at once.
     *
     * @return these rows' part of the pass's value
     */
    double apply(int firstRow, int rows, double[] scores);
  }

  /** For a job whose features are all the ids from {@code base} on. */
  public Design(
      Shard shard, int base, WeightLayout layout, double @Nullable [] scales, Workers workers) {
    this(shard, FeatureIds.range(base, layout.features()), layout, scales, workers);
  }

  /**
   * The job's features are {@code ids}, which include the shard's. {@code scales}, if given, has a
   * factor for each one's values.
   */
  public Design(
      Shard shard,
      FeatureIds ids,
      WeightLayout layout,
      double @Nullable [] scales,
      Workers workers) {
    this.shard = shard;
    this.layout = layout;
    this.scales = scales;
    this.workers = workers;
    own = new WeightLayout(shard.ids().size(), layout.outputs(), layout.intercept());
    columns = own.features() == layout.features() ? null : shard.ids().positionsIn(ids);
    prepared = new double[scales == null && columns == null ? 0 : own.dimension()];
    // The cut depends on the data alone, so that the number of threads changes no bit.
    long worthwhile =
        shard.entries() / Math.max(SLICE_ENTRIES / layout.outputs(), 16L * layout.columns());
    int count = (int) Math.max(1, Math.min(worthwhile, Math.min(MOST_SLICES, shard.blocks.length)));
    slices = new Slice[Integer.highestOneBit(count)];
    Arrays.setAll(slices, Slice::new);
  }

  @Override
  public WeightLayout layout() {
    return layout;
  }

  @Override
  public int rows() {
    return shard.rows();
  }

  @Override
  public Workers workers() {
    return workers;
  }

  /**
   * One fused pass: computes each row's scores at x, applies the function, and sets {@code sum}, if
   * given, to the rows times their factors. Returns the sum of what the function returned.
   */
  public double pass(double[] x, RowFunction function, double @Nullable [] sum) {
    return run(scales == null && columns == null ? x : prepare(x), function, sum);
  }

  /** Sets {@code sum} to the rows times their factors, which are by row and then output. */
  public void sumRows(double[] factors, double[] sum) {
    int outputs = layout.outputs();
    run(
        null,
        (firstRow, rows, tile) -> {
          System.arraycopy(factors, firstRow * outputs, tile, 0, rows * outputs);
          return 0;
        },
        sum);
  }

  /** Without a point, no scores are computed. */
  private double run(double @Nullable [] w, RowFunction function, double @Nullable [] sum) {
    workers.run(slices.length, s -> slices[s].run(w, function, sum));
    double value = slices[0].value;
    for (int s = 1; s < slices.length; s++) {
      value += slices[s].value;
    }
    if (sum != null) {
      collect(sum);
    }
    return value;
  }

  private double[] prepare(double[] x) {
    int outputs = layout.outputs();
    for (int f = 0; f < own.features(); f++) {
      int column = columns == null ? f : columns[f];
      double scale = scales == null ? 1 : scales[column];
      for (int k = 0; k < outputs; k++) {
        prepared[f * outputs + k] = x[column * outputs + k] * scale;
      }
    }
    System.arraycopy(x, layout.penalized(), prepared, own.penalized(), intercepts());
    return prepared;
  }

  private void collect(double[] sum) {
    double[] total = slices[0].target(sum);
    for (int s = 1; s < slices.length; s++) {
      Kernels.axpy(1, slices[s].partial, total);
    }
    if (columns != null) {
      Arrays.fill(sum, 0);
      System.arraycopy(total, own.penalized(), sum, layout.penalized(), intercepts());
    } else if (scales == null) {
      return;
    }
    int outputs = layout.outputs();
    for (int f = 0; f < own.features(); f++) {
      int column = columns == null ? f : columns[f];
      double scale = scales == null ? 1 : scales[column];
      for (int k = 0; k < outputs; k++) {
        sum[column * outputs + k] = total[f * outputs + k] * scale;
      }
    }
  }

  private int intercepts() {
    return layout.dimension() - layout.penalized();
  }

  /** A new model for methods that go through the rows one by one. */
  public RowSweeps sweeps() {
    return new RowSweeps(shard, layout, columns, scales);
  }

  /** Writes one row's scores at x, one per output, to the start of {@code out}. */
  public void rowScores(int row, double[] x, double[] out) {
    read(row, entries);
    scores(entries, x, out, 0);
  }

  /** Adds one row to {@code sum}, times a factor per output. */
  public void addRow(int row, double[] factors, double[] sum) {
    read(row, entries);
    accumulate(entries, factors, 0, sum);
  }

  /** ‖a‖² of one row, the intercept's 1 included. */
  public double rowNormSquared(int row) {
    read(row, entries);
    return Kernels.dot(entries.values, 0, entries.values, 0, entries.count);
  }

  /** For each column, the sum of a function of its entries, which must map 0 to 0. */
  public double[] columnSums(DoubleUnaryOperator function) {
    double[] sums = new double[layout.columns()];
    for (int row = 0; row < rows(); row++) {
      read(row, entries);
      for (int k = 0; k < entries.count; k++) {
        sums[entries.features[k]] += function.applyAsDouble(entries.values[k]);
      }
    }
    return sums;
  }

  /** A row as the job sees it: scaled, and with the intercept's 1. */
  @Override
  public void read(int row, RowEntries into) {
    int b = shard.blockOf(row);
    shard.blocks[b].read(row - shard.firstRows[b], into);
    for (int k = 0; columns != null && k < into.count; k++) {
      into.features[k] = columns[into.features[k]];
    }
    if (scales != null) {
      for (int k = 0; k < into.count; k++) {
        into.values[k] *= scales[into.features[k]];
      }
    }
    if (layout.intercept()) {
      into.features[into.count] = layout.features();
      into.values[into.count++] = 1;
    }
  }

  private void scores(RowEntries row, double[] w, double[] out, int at) {
    Kernels.sumRows(row.values, row.features, row.count, w, layout.outputs(), out, at);
  }

  private void accumulate(RowEntries row, double[] factors, int at, double[] sum) {
    Kernels.addToRows(row.values, row.features, row.count, factors, at, layout.outputs(), sum);
  }

  /** A run of blocks, with the scratch space of the thread that passes over it. */
  private final class Slice {
    private final int index;
    private final double[] partial;
    private final double[] tile = new double[Block.TILE * layout.outputs()];
    private final RowEntries row = new RowEntries();
    private double value;

    Slice(int index) {
      this.index = index;
      partial = new double[index == 0 && columns == null ? 0 : own.dimension()];
    }

    /** The first slice adds straight into the caller's array, where it can. */
    double[] target(double[] total) {
      return index == 0 && columns == null ? total : partial;
    }

    void run(double @Nullable [] w, RowFunction function, double @Nullable [] total) {
      double[] sum = total == null ? null : target(total);
      if (sum != null) {
        Arrays.fill(sum, 0);
      }
      value = 0;
      int blocks = shard.blocks.length;
      for (int b = index * blocks / slices.length; b < (index + 1) * blocks / slices.length; b++) {
        Block block = shard.blocks[b];
        int step = block.tileRows();
        double blockValue = 0;
        for (int from = 0; from < block.rows; from += step) {
          int to = Math.min(block.rows, from + step);
          if (w != null) {
            tileScores(block, from, to, w);
          }
          blockValue += function.apply(shard.firstRows[b] + from, to - from, tile);
          if (sum != null) {
            tileSum(block, from, to, sum);
          }
        }
        value += blockValue;
      }
    }

    private void tileScores(Block block, int from, int to, double[] w) {
      int outputs = layout.outputs();
      if (outputs == 1) {
        block.scores(from, to, w, tile);
      } else {
        for (int j = from; j < to; j++) {
          block.read(j, row);
          scores(row, w, tile, (j - from) * outputs);
        }
      }
      if (layout.intercept()) {
        for (int j = 0; j < to - from; j++) {
          Kernels.axpy(1, w, own.penalized(), tile, j * outputs, outputs);
        }
      }
    }

    private void tileSum(Block block, int from, int to, double[] sum) {
      int outputs = layout.outputs();
      if (outputs == 1) {
        block.accumulate(from, to, tile, sum);
      } else {
        for (int j = from; j < to; j++) {
          block.read(j, row);
          accumulate(row, tile, (j - from) * outputs, sum);
        }
      }
      if (layout.intercept()) {
        for (int j = 0; j < to - from; j++) {
          Kernels.axpy(1, tile, j * outputs, sum, own.penalized(), outputs);
        }
      }
    }
  }
}
