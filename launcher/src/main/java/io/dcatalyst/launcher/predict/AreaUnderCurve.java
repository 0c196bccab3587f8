package io.dcatalyst.launcher.predict;

import java.util.Arrays;
import java.util.Optional;

/**
 * The chance that a positive row scores above a negative one, with ties counting half, in bounded
 * memory. The first scores become cut points, and each row is counted either at a cut point or in
 * the gap between two. Only the order within a gap is lost, so the result is exact while all scores
 * are among the cut points, and otherwise comes with a bound on its error.
 */
final class AreaUnderCurve {
  private final int capacity;
  private double[] firstScores = new double[16];
  private boolean[] firstIsPositive = new boolean[16];
  private int held;
  private double[] cuts = {};

  /** Slot 2i + 1 is cut point i, and slot 2i the gap below it. Empty until the cuts are chosen. */
  private long[] positives = {};

  private long[] negatives = {};

  record Estimate(double value, double maxError) {}

  AreaUnderCurve(int capacity) {
    this.capacity = capacity;
  }

  void add(double score, boolean positive) {
    if (positives.length > 0) {
      count(score + 0.0, positive);
      return;
    }
    if (held == firstScores.length) {
      firstScores = Arrays.copyOf(firstScores, 2 * held);
      firstIsPositive = Arrays.copyOf(firstIsPositive, 2 * held);
    }
    firstScores[held] = score + 0.0;
    firstIsPositive[held++] = positive;
    if (held == capacity) {
      chooseCuts();
    }
  }

  private void chooseCuts() {
    // Repeats do no harm: a search finds the same one of them every time.
    cuts = Arrays.copyOf(firstScores, held);
    Arrays.sort(cuts);
    positives = new long[2 * held + 1];
    negatives = new long[2 * held + 1];
    for (int i = 0; i < held; i++) {
      count(firstScores[i], firstIsPositive[i]);
    }
  }

  private void count(double score, boolean positive) {
    int found = Arrays.binarySearch(cuts, score);
    long[] counts = positive ? positives : negatives;
    counts[found >= 0 ? 2 * found + 1 : 2 * (-found - 1)]++;
  }

  /** Empty unless both classes were seen. */
  Optional<Estimate> estimate() {
    if (positives.length == 0) {
      chooseCuts();
    }
    double ordered = 0;
    double unknown = 0;
    double negativesBelow = 0;
    double allPositives = 0;
    for (int slot = 0; slot < positives.length; slot++) {
      ordered += positives[slot] * (negativesBelow + negatives[slot] / 2.0);
      unknown += slot % 2 == 0 ? positives[slot] * (negatives[slot] / 2.0) : 0;
      negativesBelow += (double) negatives[slot];
      allPositives += (double) positives[slot];
    }
    double pairs = allPositives * negativesBelow;
    return pairs == 0
        ? Optional.empty()
        : Optional.of(new Estimate(ordered / pairs, unknown / pairs));
  }
}
