package io.dcatalyst.common.shard;

import io.dcatalyst.common.data.RowBlock;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Compressed sparse rows. One-hot and bag-of-words data, whose values are all 1, keeps none. */
final class SparseBlock extends Block {
  final int[] starts;
  final int[] indices;
  final double @Nullable [] values;

  SparseBlock(RowBlock block) {
    super(block.rows());
    starts = block.starts();
    indices = block.indices();
    values = allOnes(block.values()) ? null : block.values();
  }

  private SparseBlock(SparseBlock block, int[] indices) {
    super(block.rows);
    starts = block.starts;
    this.indices = indices;
    values = block.values;
  }

  private static boolean allOnes(double[] values) {
    for (double value : values) {
      if (value != 1) {
        return false;
      }
    }
    return true;
  }

  @Override
  int tileRows() {
    return (int) Math.max(4, Math.min(TILE, 40_000L * rows / Math.max(1, indices.length)));
  }

  @Override
  long entries() {
    return indices.length;
  }

  @Override
  void scores(int from, int to, double[] w, double[] out) {
    for (int j = from; j < to; j++) {
      out[j - from] =
          values == null
              ? gather(indices, starts[j], starts[j + 1], w)
              : dot(indices, values, starts[j], starts[j + 1], w);
    }
  }

  private static double gather(int[] indices, int from, int to, double[] w) {
    double even = 0;
    double odd = 0;
    int k = from;
    for (; k < to - 1; k += 2) {
      even += w[indices[k]];
      odd += w[indices[k + 1]];
    }
    return k < to ? even + odd + w[indices[k]] : even + odd;
  }

  private static double dot(int[] indices, double[] values, int from, int to, double[] w) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int k = from;
    for (; k < to - 3; k += 4) {
      s0 += values[k] * w[indices[k]];
      s1 += values[k + 1] * w[indices[k + 1]];
      s2 += values[k + 2] * w[indices[k + 2]];
      s3 += values[k + 3] * w[indices[k + 3]];
    }
    for (; k < to; k++) {
      s0 += values[k] * w[indices[k]];
    }
    return (s0 + s1) + (s2 + s3);
  }

  @Override
  void accumulate(int from, int to, double[] factors, double[] sum) {
    for (int j = from; j < to; j++) {
      double factor = factors[j - from];
      if (factor == 0) {
        continue;
      }
      if (values == null) {
        scatter(factor, indices, starts[j], starts[j + 1], sum);
      } else {
        axpy(factor, indices, values, starts[j], starts[j + 1], sum);
      }
    }
  }

  private static void scatter(double factor, int[] indices, int from, int to, double[] sum) {
    for (int k = from; k < to; k++) {
      sum[indices[k]] += factor;
    }
  }

  private static void axpy(
      double factor, int[] indices, double[] values, int from, int to, double[] sum) {
    for (int k = from; k < to; k++) {
      sum[indices[k]] += factor * values[k];
    }
  }

  @Override
  void read(int row, RowEntries into) {
    int start = starts[row];
    int count = starts[row + 1] - start;
    into.reserve(count + 1);
    into.count = count;
    System.arraycopy(indices, start, into.features, 0, count);
    if (values == null) {
      Arrays.fill(into.values, 0, count, 1);
    } else {
      System.arraycopy(values, start, into.values, 0, count);
    }
  }

  @Override
  SparseBlock sparse() {
    return this;
  }

  @Override
  void mark(BitSet used) {
    for (int index : indices) {
      used.set(index);
    }
  }

  @Override
  Block renumbered(IntUnaryOperator positions) {
    int[] mapped = new int[indices.length];
    for (int k = 0; k < mapped.length; k++) {
      mapped[k] = positions.applyAsInt(indices[k]);
    }
    return new SparseBlock(this, mapped);
  }
}
