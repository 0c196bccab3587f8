package io.dcatalyst.common.shard;

import java.util.BitSet;
import java.util.function.IntUnaryOperator;

/**
 * Some rows, stored one way or another. Once in a shard, its indices are positions among the
 * shard's ids.
 */
abstract sealed class Block permits SparseBlock, DenseBlock {
  /** The most rows that one call handles. */
  static final int TILE = 256;

  final int rows;

  Block(int rows) {
    this.rows = rows;
  }

  /** How many rows stay in the cache between {@link #scores} and {@link #accumulate}. */
  abstract int tileRows();

  abstract long entries();

  /** out[j − from] = a_j·w. */
  abstract void scores(int from, int to, double[] w, double[] out);

  /** sum += Σ_j factors[j − from]·a_j. */
  abstract void accumulate(int from, int to, double[] factors, double[] sum);

  /** Replaces the entries with those of a row. */
  abstract void read(int row, RowEntries into);

  /** The same entries as compressed rows. */
  abstract SparseBlock sparse();

  /** Adds the indices that it stores. */
  abstract void mark(BitSet used);

  /** The same rows with each index mapped, in order, to another. */
  abstract Block renumbered(IntUnaryOperator positions);
}
