package io.dcatalyst.common.shard;

import io.dcatalyst.common.data.RowBlock;
import io.dcatalyst.common.kernel.Kernels;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntUnaryOperator;

/** Rows stored whole, one after another, over the range of indices that they use. */
final class DenseBlock extends Block {
  private final int firstIndex;
  private final int width;
  private final double[] values;

  DenseBlock(RowBlock block, int firstIndex, int width) {
    super(block.rows());
    this.firstIndex = firstIndex;
    this.width = width;
    values = block.values().length == rows * width ? block.values() : spread(block);
  }

  private DenseBlock(DenseBlock block, int firstIndex) {
    super(block.rows);
    this.firstIndex = firstIndex;
    width = block.width;
    values = block.values;
  }

  private double[] spread(RowBlock block) {
    double[] whole = new double[rows * width];
    for (int j = 0; j < rows; j++) {
      for (int k = block.starts()[j]; k < block.starts()[j + 1]; k++) {
        whole[j * width + block.indices()[k] - firstIndex] = block.values()[k];
      }
    }
    return whole;
  }

  @Override
  int tileRows() {
    return Math.max(4, Math.min(TILE, 4096 / width / 4 * 4));
  }

  @Override
  long entries() {
    return values.length;
  }

  @Override
  void scores(int from, int to, double[] w, double[] out) {
    int j = from;
    for (; j + 4 <= to; j += 4) {
      Kernels.dot4(values, j * width, width, w, firstIndex, width, out, j - from);
    }
    for (; j < to; j++) {
      out[j - from] = Kernels.dot(values, j * width, w, firstIndex, width);
    }
  }

  @Override
  void accumulate(int from, int to, double[] factors, double[] sum) {
    Kernels.addRows(factors, to - from, values, from * width, width, sum, firstIndex);
  }

  @Override
  void read(int row, RowEntries into) {
    into.reserve(width + 1);
    into.count = width;
    for (int k = 0; k < width; k++) {
      into.features[k] = firstIndex + k;
    }
    System.arraycopy(values, row * width, into.values, 0, width);
  }

  @Override
  SparseBlock sparse() {
    int[] starts = new int[rows + 1];
    int[] indices = new int[values.length];
    Arrays.setAll(starts, j -> j * width);
    Arrays.setAll(indices, k -> firstIndex + k % width);
    return new SparseBlock(new RowBlock(new double[rows], starts, indices, values));
  }

  @Override
  void mark(BitSet used) {
    used.set(firstIndex, firstIndex + width);
  }

  @Override
  Block renumbered(IntUnaryOperator positions) {
    return new DenseBlock(this, positions.applyAsInt(firstIndex));
  }
}
