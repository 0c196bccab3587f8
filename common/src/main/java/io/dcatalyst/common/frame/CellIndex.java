package io.dcatalyst.common.frame;

/**
 * A table travels as sparse rows of numbers, so that it is dealt, sent, stored and fingerprinted as
 * any data is. An entry's index tells its column and what it holds; a missing cell has no entry.
 * Names and texts follow the rows, in a {@link Legend}. State folders hold this numbering.
 */
final class CellIndex {
  /** The row's line in its source. */
  static final int LINE = 0;

  /** A hash of the value that keeps rows in one fold. */
  static final int GROUP = 1;

  static final int NUMBER = 0;

  /** A position in the column's dictionary. */
  static final int TEXT = 1;

  /** Days since 1970. */
  static final int DATE = 2;

  private CellIndex() {}

  static int of(int column, int content) {
    return 2 + 3 * column + content;
  }
}
