package io.dcatalyst.engine.solver.splitting;

import io.dcatalyst.engine.host.Memory;

/**
 * What a test would find now, from the gaps that ride with the iterations' sums and so are one
 * iteration old. Every number is the same on all agents.
 */
final class GapForecast {
  /** Below this, a gap is rounding. */
  private static final double NOISE = 1e-14;

  /** So many iterations without a better gap end a fit. */
  private static final int PATIENCE = 3000;

  /** How often an iteration counts once its residual is near rounding. */
  private static final int AT_ROUNDING = 30;

  private static final double TINY_RESIDUAL = 1e-18;

  /** The last three, newest first. */
  private final double[] gaps;

  private final Memory.Cell objective;
  private final Memory.Cell firstObjective;
  private final Memory.Cell bestGap;
  private final Memory.Cell fruitless;

  /** By what factor the last test exceeded its forecast. */
  private final Memory.Cell surprise;

  GapForecast(Memory memory) {
    gaps = memory.once("gaps", () -> new double[] {1, 1, 1});
    objective = memory.cell("objective", Double.NaN);
    firstObjective = memory.cell("first-objective", Double.NaN);
    bestGap = memory.cell("best-gap", 1);
    fruitless = memory.cell("fruitless", 0);
    surprise = memory.cell("surprise", 1);
  }

  void observe(GapTerms terms, double squaredResidual) {
    if (Double.isNaN(firstObjective.get())) {
      firstObjective.set(terms.objective());
    }
    objective.set(terms.objective());
    System.arraycopy(gaps, 0, gaps, 1, gaps.length - 1);
    // A loss that overflows at z does no harm, since the next step does not rest on it.
    double gap = Double.isNaN(terms.relativeGap()) ? 1 : Math.max(NOISE, terms.relativeGap());
    gaps[0] = Double.isFinite(squaredResidual) ? gap : Double.NaN;
    if (gaps[0] < 0.9 * bestGap.get()) {
      bestGap.set(gaps[0]);
      fruitless.set(0);
    } else {
      fruitless.add(squaredResidual > TINY_RESIDUAL * terms.objective() ? 1 : AT_ROUNDING);
    }
  }

  double objective() {
    return objective.get();
  }

  /** At the start; NaN before the first iteration. */
  double firstObjective() {
    return firstObjective.get();
  }

  double gap() {
    return Math.min(1, surprise.get() * rate() * gaps[0]);
  }

  /** After one more iteration, if that goes a little better than the last. */
  double nextGap() {
    return StrictMath.pow(rate(), 1.25) * gap();
  }

  private double rate() {
    return Math.min(1, Math.max(gaps[0] / gaps[1], Math.sqrt(gaps[0] / gaps[2])));
  }

  /** Says that a test found this gap. */
  void tested(double gap) {
    surprise.set(Math.max(1, surprise.get() * gap / gap()));
  }

  /** Whether the numbers have overflowed. */
  boolean lost() {
    return Double.isNaN(gaps[0]);
  }

  boolean stalled() {
    return fruitless.count() >= PATIENCE;
  }
}
