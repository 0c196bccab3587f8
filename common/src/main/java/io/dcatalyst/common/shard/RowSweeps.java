package io.dcatalyst.common.shard;

import io.dcatalyst.common.shard.PackedRows.Part;
import java.util.Arrays;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/**
 * A model that rows read and move one at a time, as in a dual coordinate method: a row's factor f
 * adds f·step_j·a_j to each of its weights. Within, the model is in the order of {@link PackedRows}
 * and on the scale of the stored values.
 */
public final class RowSweeps {
  /** Consecutive rows stream from memory, but a sweep needs many runs of them to be random. */
  private static final int LONGEST_RUN = 128;

  private static final int FEWEST_RUNS = 1024;

  private final Part[] parts;
  private final int rows;
  private final WeightLayout layout;
  private final PackedModel model;

  /** The job's column at each place. The intercept's, if there is one, is the last. */
  private final int[] columns;

  /** At each place; null for all 1. */
  private final double @Nullable [] scales;

  private final int runLength;

  /** The part of each run in the high half, and its first row there in the low one. */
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

  /** {@code jobColumns} and {@code jobScales} are as in {@link Design}. */
  RowSweeps(
      Shard shard,
      WeightLayout layout,
      int @Nullable [] jobColumns,
      double @Nullable [] jobScales) {
    PackedRows packed = shard.packed();
    int features = packed.features.length;
    this.layout = layout;
    parts = packed.parts;
    rows = shard.rows();
    model = PackedModel.of(features, layout.outputs());
    columns = new int[layout.intercept() ? features + 1 : features];
    Arrays.fill(columns, layout.features());
    for (int place = 0; place < features; place++) {
      int feature = packed.features[place];
      columns[place] = jobColumns == null ? feature : jobColumns[feature];
    }
    scales =
        jobScales == null
            ? null
            : Arrays.stream(columns)
                .mapToDouble(column -> column < layout.features() ? jobScales[column] : 1)
                .toArray();
    runLength = Math.max(1, Math.min(LONGEST_RUN, rows / FEWEST_RUNS));
    runs = new long[Arrays.stream(parts).mapToInt(p -> (p.rows() - 1) / runLength + 1).sum()];
    for (int p = 0, run = 0; p < parts.length; p++) {
      for (int first = 0; first < parts[p].rows(); first += runLength) {
        runs[run++] = (long) p << Integer.SIZE | first;
      }
    }
  }

  private double scale(int place) {
    return scales == null ? 1 : scales[place];
  }

  /** For each column, Σ_rows weight·a². */
  public double[] columnSquares(double[] rowWeights) {
    double[] packed = new double[columns.length];
    for (Part part : parts) {
      addSquares(part, rowWeights, packed);
    }
    if (layout.intercept()) {
      packed[packed.length - 1] = Arrays.stream(rowWeights).sum();
    }
    double[] sums = new double[layout.columns()];
    for (int place = 0; place < packed.length; place++) {
      sums[columns[place]] = packed[place] * scale(place) * scale(place);
    }
    return sums;
  }

  private static void addSquares(Part part, double[] rowWeights, double[] sums) {
    double[] values = part.values();
    for (int j = 0; j < part.rows(); j++) {
      double weight = rowWeights[part.firstRow() + j];
      for (int k = part.starts()[j]; k < part.starts()[j + 1]; k++) {
        sums[part.places()[k]] += values == null ? weight : weight * values[k] * values[k];
      }
    }
  }

  /** Takes a step for each column, and returns each row's Σ_j step_j·a_j². */
  public double[] setSteps(double[] steps) {
    double[] packed = new double[columns.length];
    for (int place = 0; place < packed.length; place++) {
      packed[place] = steps[columns[place]] * scale(place) * scale(place);
    }
    model.setSteps(packed);
    double[] norms = new double[rows];
    Arrays.fill(norms, layout.intercept() ? packed[packed.length - 1] : 0);
    for (Part part : parts) {
      addNorms(part, packed, norms);
    }
    return norms;
  }

  private static void addNorms(Part part, double[] steps, double[] norms) {
    double[] values = part.values();
    for (int j = 0; j < part.rows(); j++) {
      double norm = 0;
      for (int k = part.starts()[j]; k < part.starts()[j + 1]; k++) {
        norm += steps[part.places()[k]] * (values == null ? 1 : values[k] * values[k]);
      }
      norms[part.firstRow() + j] += norm;
    }
  }

  public void setModel(double[] x) {
    int outputs = layout.outputs();
    for (int place = 0; place < columns.length; place++) {
      model.set(place, x, columns[place] * outputs, scale(place));
    }
  }

  /** Leaves the weights of columns that the shard lacks as they are. */
  public void getModel(double[] x) {
    int outputs = layout.outputs();
    for (int place = 0; place < columns.length; place++) {
      model.get(place, x, columns[place] * outputs, scales == null ? 1 : 1 / scales[place]);
    }
  }

  /** Σ_j x_j²/step_j. */
  public double squaredNorm() {
    return model.squaredNorm(columns.length);
  }

  /** Writes all rows' products with the model. */
  public void products(double[] out) {
    for (Part part : parts) {
      products(part, out);
    }
  }

  private void products(Part part, double[] out) {
    for (int j = 0; j < part.rows(); j++) {
      model.read(part, j, out, (part.firstRow() + j) * layout.outputs());
    }
  }

  /** Moves the model by all rows' factors. */
  public void move(double[] factors) {
    for (Part part : parts) {
      move(part, factors);
    }
  }

  private void move(Part part, double[] factors) {
    for (int j = 0; j < part.rows(); j++) {
      model.move(part, j, factors, (part.firstRow() + j) * layout.outputs());
    }
  }

  /** Visits every row that the step wants, once, in an order that the generator alone decides. */
  public void sweep(Random random, RowStep step) {
    long[] order = new long[runs.length];
    for (int run = 0; run < runs.length; run++) {
      int place = random.nextInt(run + 1);
      order[run] = order[place];
      order[place] = runs[run];
    }
    double[] products = new double[layout.outputs()];
    for (long run : order) {
      visit(parts[(int) (run >>> Integer.SIZE)], (int) run, step, products);
    }
  }

  private void visit(Part part, int first, RowStep step, double[] products) {
    int end = Math.min(part.rows(), first + runLength);

    for (int j = first; j < end; j++) {
      int row = part.firstRow() + j;
      if (step.wants(row)) {
        model.read(part, j, products, 0);
        if (step.apply(row, products)) {
          model.move(part, j, products, 0);
        }
      }
    }
  }
}
