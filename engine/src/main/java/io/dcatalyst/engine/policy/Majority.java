package io.dcatalyst.engine.policy;

/**
 * Finds the value that most rows of a column share, in two passes and no memory (Boyer and Moore).
 * Zeros may be left out of both.
 */
final class Majority {
  private double candidate;
  private long lead;
  private long matches;
  private long nonzero;

  void vote(double value) {
    if (value != 0) {
      candidate = lead == 0 ? value : candidate;
      lead += Double.compare(value, candidate) == 0 ? 1 : -1;
    }
  }

  void count(double value) {
    if (value != 0) {
      nonzero++;
      matches += Double.compare(value, candidate) == 0 ? 1 : 0;
    }
  }

  /** How many of the rows differ from the commonest value. Exact if those are under half. */
  long exceptions(long rows) {
    return Math.min(nonzero, rows - matches);
  }
}
