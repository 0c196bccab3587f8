package io.dcatalyst.engine.fit;

import io.dcatalyst.engine.host.Memory;

/**
 * When to run the stopping test for a solver that cannot tell. The pause grows with the run, so
 * tests stay a small share of it, and shrinks when the last two gaps say that the end is near.
 */
final class CertificateSchedule {
  /** A pause is at most this share of the rounds so far, once the run is long. */
  private static final double GROWTH = 0.25;

  private final int cost;
  private final double tolerance;
  private final Memory.Cell next;
  private final Memory.Cell lastRound;
  private final Memory.Cell lastGap;

  CertificateSchedule(int cost, double tolerance, long round, Memory memory) {
    this.cost = Math.max(1, cost);
    this.tolerance = tolerance;
    next = memory.cell("next", (double) round + 4 * this.cost);
    lastRound = memory.cell("last-round", (double) round);
    lastGap = memory.cell("last-gap", 0);
  }

  boolean due(long round) {
    return round >= next.count();
  }

  void tested(long round, double gap) {
    double pause = Math.max(6.0 * cost, GROWTH * (double) round);
    if (gap < lastGap.get()) {
      double rate = StrictMath.log(lastGap.get() / gap) / (double) (round - lastRound.count());
      double needed = 1.05 * StrictMath.log(gap / tolerance) / rate;
      pause = Math.min(pause, Math.max(needed, pause / 4));
    }
    next.set(Math.ceil((double) round + pause));
    lastRound.set((double) round);
    lastGap.set(gap);
  }
}
