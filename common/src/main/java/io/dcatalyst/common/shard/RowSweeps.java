package io.dcatalyst.common.shard;

import io.dcatalyst.common.kernel.Kernels;
import java.util.Arrays;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/**
 * A model that rows read and move one at a time, as in a dual coordinate method: a row's factor f
 * adds f·step_j·a_j to each of its weights. Within, the model is on the scale of the stored values.
 */
public abstract class RowSweeps {
  /** Consecutive rows stream from memory, but a sweep needs many runs of them to be random. */
  private static final int LONGEST_RUN = 32;

  private static final int FEWEST_RUNS = 1024;

  final Shard shard;
  final WeightLayout layout;
  final RowEntries entries = new RowEntries();
  private final double @Nullable [] scales;

  /** The column of each of the shard's features; null where they are the same. */
  final int @Nullable [] columns;

  private final int runLength;

  /** The block of each run in the high half, and its first row there in the low one. */
  private final long[] runs;

  /** What a sweep does with each row. */
  public interface RowStep {
    boolean wants(int row);

    /**
     * Replaces the row's products with the model by its factors, one for each output.
     *
     * @return false if they are all 0
     */
    boolean apply(int row, double[] products);
  }

  private RowSweeps(
      Shard shard, WeightLayout layout, int @Nullable [] columns, double @Nullable [] scales) {
    this.shard = shard;
    this.layout = layout;
    this.scales = scales;
    this.columns = columns;
    runLength = Math.max(1, Math.min(LONGEST_RUN, shard.rows() / FEWEST_RUNS));
    runs = new long[Arrays.stream(shard.blocks).mapToInt(b -> (b.rows - 1) / runLength + 1).sum()];
    for (int b = 0, run = 0; b < shard.blocks.length; b++) {
      for (int first = 0; first < shard.blocks[b].rows; first += runLength) {
        runs[run++] = (long) b << Integer.SIZE | first;
      }
    }
  }

  static RowSweeps of(
      Shard shard, WeightLayout layout, int @Nullable [] columns, double @Nullable [] scales) {
    return layout.outputs() == 1
        ? new OneOutput(shard, layout, columns, scales)
        : new ManyOutputs(shard, layout, columns, scales);
  }

  final double scale(int column) {
    return scales == null || column == layout.features() ? 1 : scales[column];
  }

  /** For each column, Σ_rows weight·a². */
  public final double[] columnSquares(double[] rowWeights) {
    double[] sums = new double[layout.columns()];
    for (int b = 0, row = 0; b < shard.blocks.length; b++) {
      for (int j = 0; j < shard.blocks[b].rows; j++, row++) {
        read(shard.blocks[b], j);
        for (int k = 0; k < entries.count; k++) {
          sums[entries.features[k]] += rowWeights[row] * entries.values[k] * entries.values[k];
        }
      }
    }
    for (int column = 0; column < sums.length; column++) {
      sums[column] *= scale(column) * scale(column);
    }
    return sums;
  }

  /** Takes a step for each column, and returns each row's Σ_j step_j·a_j². */
  public final double[] setSteps(double[] steps) {
    double[] stored = new double[layout.columns()];
    for (int column = 0; column < stored.length; column++) {
      stored[column] = steps[column] * scale(column) * scale(column);
    }
    keepSteps(stored);
    double[] norms = new double[shard.rows()];
    for (int b = 0, row = 0; b < shard.blocks.length; b++) {
      for (int j = 0; j < shard.blocks[b].rows; j++, row++) {
        read(shard.blocks[b], j);
        double norm = 0;
        for (int k = 0; k < entries.count; k++) {
          norm += stored[entries.features[k]] * entries.values[k] * entries.values[k];
        }
        norms[row] = norm;
      }
    }
    return norms;
  }

  /** A row's stored entries, and the intercept's 1. */
  final void read(Block block, int row) {
    block.read(row, entries);
    for (int k = 0; columns != null && k < entries.count; k++) {
      entries.features[k] = columns[entries.features[k]];
    }
    if (layout.intercept()) {
      entries.features[entries.count] = layout.features();
      entries.values[entries.count++] = 1;
    }
  }

  /** Visits every row that the step wants, once, in an order that the generator alone decides. */
  public final void sweep(Random random, RowStep step) {
    long[] order = new long[runs.length];
    for (int run = 0; run < runs.length; run++) {
      int place = random.nextInt(run + 1);
      order[run] = order[place];
      order[place] = runs[run];
    }
    double[] products = new double[layout.outputs()];
    for (long run : order) {
      int b = (int) (run >>> Integer.SIZE);
      Block block = shard.blocks[b];
      for (int j = (int) run, end = Math.min(block.rows, j + runLength); j < end; j++) {
        int row = shard.firstRows[b] + j;
        if (step.wants(row)) {
          visit(block, j, row, step, products);
        }
      }
    }
  }

  public abstract void setModel(double[] x);

  public abstract void getModel(double[] x);

  abstract void keepSteps(double[] steps);

  abstract void visit(Block block, int j, int row, RowStep step, double[] products);

  /** Keeps each weight beside its step, so that an entry costs one cache line. */
  private static final class OneOutput extends RowSweeps {
    /** The last pair is the intercept's, and stays 0 if there is none. */
    private final double[] pairs;

    OneOutput(
        Shard shard, WeightLayout layout, int @Nullable [] columns, double @Nullable [] scales) {
      super(shard, layout, columns, scales);
      pairs = new double[2 * (layout.features() + 1)];
    }

    @Override
    public void setModel(double[] x) {
      for (int column = 0; column < x.length; column++) {
        pairs[2 * column] = x[column] * scale(column);
      }
    }

    @Override
    public void getModel(double[] x) {
      for (int column = 0; column < x.length; column++) {
        double scale = scale(column);
        x[column] = scale == 1 ? pairs[2 * column] : pairs[2 * column] / scale;
      }
    }

    @Override
    void keepSteps(double[] steps) {
      for (int column = 0; column < steps.length; column++) {
        pairs[2 * column + 1] = steps[column];
      }
    }

    @Override
    void visit(Block block, int j, int row, RowStep step, double[] products) {
      if (columns == null && block instanceof SparseBlock sparse) {
        int from = sparse.starts[j];
        visit(sparse.indices, sparse.values, from, sparse.starts[j + 1], row, step, products);
      } else {
        read(block, j);
        int count = layout.intercept() ? entries.count - 1 : entries.count;
        visit(entries.features, entries.values, 0, count, row, step, products);
      }
    }

    private void visit(
        int[] indices,
        double @Nullable [] values,
        int from,
        int to,
        int row,
        RowStep step,
        double[] products) {
      int intercept = pairs.length - 2;
      products[0] =
          pairs[intercept]
              + (values == null ? gather(indices, from, to) : dot(indices, values, from, to));
      if (step.apply(row, products)) {
        pairs[intercept] += products[0] * pairs[intercept + 1];
        if (values == null) {
          scatter(products[0], indices, from, to);
        } else {
          add(products[0], indices, values, from, to);
        }
      }
    }

    private double gather(int[] indices, int from, int to) {
      double even = 0;
      double odd = 0;
      int k = from;
      for (; k < to - 1; k += 2) {
        even += pairs[2 * indices[k]];
        odd += pairs[2 * indices[k + 1]];
      }
      return k < to ? even + odd + pairs[2 * indices[k]] : even + odd;
    }

    private double dot(int[] indices, double[] values, int from, int to) {
      double even = 0;
      double odd = 0;
      int k = from;
      for (; k < to - 1; k += 2) {
        even += values[k] * pairs[2 * indices[k]];
        odd += values[k + 1] * pairs[2 * indices[k + 1]];
      }
      return k < to ? even + odd + values[k] * pairs[2 * indices[k]] : even + odd;
    }

    private void scatter(double factor, int[] indices, int from, int to) {
      for (int k = from; k < to; k++) {
        int at = 2 * indices[k];
        pairs[at] += factor * pairs[at + 1];
      }
    }

    private void add(double factor, int[] indices, double[] values, int from, int to) {
      for (int k = from; k < to; k++) {
        int at = 2 * indices[k];
        pairs[at] += factor * values[k] * pairs[at + 1];
      }
    }
  }

  /** A feature's weights lie side by side, for vector instructions. */
  private static final class ManyOutputs extends RowSweeps {
    private final double[] model;
    private double[] steps = new double[0];

    ManyOutputs(
        Shard shard, WeightLayout layout, int @Nullable [] columns, double @Nullable [] scales) {
      super(shard, layout, columns, scales);
      model = new double[layout.dimension()];
    }

    @Override
    public void setModel(double[] x) {
      for (int column = 0, i = 0; column < layout.columns(); column++) {
        double scale = scale(column);
        for (int end = i + layout.outputs(); i < end; i++) {
          model[i] = x[i] * scale;
        }
      }
    }

    @Override
    public void getModel(double[] x) {
      for (int column = 0, i = 0; column < layout.columns(); column++) {
        double inverse = 1 / scale(column);
        for (int end = i + layout.outputs(); i < end; i++) {
          x[i] = model[i] * inverse;
        }
      }
    }

    @Override
    void keepSteps(double[] given) {
      steps = given;
    }

    @Override
    void visit(Block block, int j, int row, RowStep step, double[] products) {
      read(block, j);
      double[] values = entries.values;
      int[] features = entries.features;
      Kernels.sumRows(values, features, entries.count, model, products.length, products, 0);
      if (step.apply(row, products)) {
        for (int k = 0; k < entries.count; k++) {
          values[k] *= steps[features[k]];
        }
        Kernels.addToRows(values, features, entries.count, products, 0, products.length, model);
      }
    }
  }
}
