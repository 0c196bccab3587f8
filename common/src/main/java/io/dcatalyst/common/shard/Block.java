package io.dcatalyst.common.shard;

/** Some rows, stored one way or another. Its products take vectors indexed as the user wrote. */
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
  abstract void read(int row, int base, RowEntries into);
}
