package io.dcatalyst.common.model;

import static com.google.common.base.Preconditions.checkArgument;

import io.dcatalyst.common.shard.FeatureIds;
import io.dcatalyst.common.shard.WeightLayout;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * A model's weights: a row of {@code layout.outputs()} numbers for each feature, of which only some
 * are stored. The arrays are never changed.
 *
 * @param layout of the whole model, whose dimension may be beyond an int
 * @param columns the features that have a stored row, counted from 0
 * @param values their rows, and then the intercept's if there is one
 * @param rest every other weight: 0, unless bounds rule that out
 */
public record SparseWeights(WeightLayout layout, FeatureIds columns, double[] values, double rest) {
  private static final int WRITTEN_AT_ONCE = 1 << 12;

  /** Hears all rows in order, the intercept's last. */
  interface Visitor {
    /** So many rows whose weights are all {@link SparseWeights#rest}. */
    void unstored(int rows) throws IOException;

    /** A row that begins at this place in {@link SparseWeights#values}. */
    void stored(int at) throws IOException;
  }

  public SparseWeights {
    long rows = columns.size() + (layout.intercept() ? 1L : 0L);
    checkArgument(
        columns.highest() < layout.features() && values.length == rows * layout.outputs(),
        "%s weights do not fit %s features",
        values.length,
        layout.features());
  }

  public static SparseWeights zeros(WeightLayout layout) {
    checkArgument(layout.outputs() <= 1 << 20, "too many outputs");
    return new SparseWeights(
        layout, FeatureIds.NONE, new double[layout.intercept() ? layout.outputs() : 0], 0);
  }

  /** From a row for every feature. */
  public static SparseWeights of(WeightLayout layout, double[] all) {
    checkArgument(layout.outputs() > 0, "a model needs an output");
    int rows = all.length / layout.outputs() - (layout.intercept() ? 1 : 0);
    checkArgument(
        rows == layout.features(),
        "%s weights do not fit %s features",
        all.length,
        layout.features());
    return new SparseWeights(layout, FeatureIds.range(0, rows), all, 0).trimmed();
  }

  /** The same weights, with no row stored that need not be. */
  public SparseWeights trimmed() {
    int outputs = layout.outputs();
    int[] kept = new int[columns.size()];
    double[] rows = new double[values.length];
    int count = 0;
    for (int k = 0; k < kept.length; k++) {
      if (!isRest(values, k * outputs, outputs, rest)) {
        System.arraycopy(values, k * outputs, rows, count * outputs, outputs);
        kept[count++] = columns.id(k);
      }
    }
    if (count == kept.length) {
      return this;
    }
    int intercepts = values.length - interceptAt();
    System.arraycopy(values, interceptAt(), rows, count * outputs, intercepts);
    return new SparseWeights(
        layout,
        FeatureIds.of(Arrays.copyOf(kept, count)),
        Arrays.copyOf(rows, count * outputs + intercepts),
        rest);
  }

  /** Bit for bit, so that a model comes back just as it was, −0 included. */
  static boolean isRest(double[] values, int at, int count, double rest) {
    for (int i = at; i < at + count; i++) {
      if (Double.compare(values[i], rest) != 0) {
        return false;
      }
    }
    return true;
  }

  /** Where the intercept's row begins in {@link #values}. */
  public int interceptAt() {
    return columns.size() * layout.outputs();
  }

  /** The number of weights, stored or not, the intercept's included. */
  public long count() {
    return (long) layout.columns() * layout.outputs();
  }

  /** The intercept is the column after the features. */
  public double get(int column, int output) {
    int row = column == layout.features() ? columns.size() : columns.positions().applyAsInt(column);
    return row < 0 ? rest : values[row * layout.outputs() + output];
  }

  void visit(Visitor visitor) throws IOException {
    int next = 0;
    for (int k = 0; k <= columns.size(); k++) {
      int column = k < columns.size() ? columns.id(k) : layout.features();
      if (column > next) {
        visitor.unstored(column - next);
      }
      if (k < columns.size() || layout.intercept()) {
        visitor.stored(k * layout.outputs());
      }
      next = column + 1;
    }
  }

  /** Writes every weight, mapped, as a big-endian double: for checksums. */
  public void writeAll(DoubleUnaryOperator map, OutputStream sink) throws IOException {
    int outputs = layout.outputs();
    ByteBuffer out = ByteBuffer.allocate(Double.BYTES * Math.max(WRITTEN_AT_ONCE, outputs));
    ByteBuffer rests = ByteBuffer.allocate(out.capacity());
    while (rests.hasRemaining()) {
      rests.putDouble(map.applyAsDouble(rest));
    }
    visit(
        new Visitor() {
          @Override
          public void unstored(int rows) throws IOException {
            for (long left = (long) Double.BYTES * rows * outputs; left > 0; ) {
              makeRoom(Double.BYTES);
              int bytes = (int) Math.min(left, out.remaining());
              out.put(rests.array(), 0, bytes);
              left -= bytes;
            }
          }

          @Override
          public void stored(int at) throws IOException {
            makeRoom(Double.BYTES * outputs);
            for (int i = at; i < at + outputs; i++) {
              out.putDouble(map.applyAsDouble(values[i]));
            }
          }

          private void makeRoom(int bytes) throws IOException {
            if (out.remaining() < bytes) {
              sink.write(out.array(), 0, out.position());
              out.clear();
            }
          }
        });
    sink.write(out.array(), 0, out.position());
  }

  /** Every row, which takes memory for each id up to the highest. */
  public double[] toArray() {
    int outputs = layout.outputs();
    double[] all = new double[Math.toIntExact(count())];
    Arrays.fill(all, rest);
    for (int k = 0; k < columns.size(); k++) {
      System.arraycopy(values, k * outputs, all, columns.id(k) * outputs, outputs);
    }
    System.arraycopy(values, interceptAt(), all, layout.penalized(), values.length - interceptAt());
    return all;
  }
}
