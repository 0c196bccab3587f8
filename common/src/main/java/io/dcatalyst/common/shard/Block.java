package io.dcatalyst.common.shard;

/**
 * Some rows, stored one way or another. Weights are a matrix with a row of {@code outputs} numbers
 * per feature, and the user's index {@code base} is its first row.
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
  abstract void scores(int from, int to, double[] w, int base, double[] out);

  /** sum += Σ_j factors[j − from]·a_j. */
  abstract void accumulate(int from, int to, double[] factors, double[] sum, int base);

  /** Replaces the entries with those of a row. */
  abstract void read(int row, int base, Entries into);
}
