package io.dcatalyst.engine.fit;

import io.dcatalyst.common.options.Options;
import io.dcatalyst.engine.certificate.Certificate;
import io.dcatalyst.engine.certificate.Certifier;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.solver.Solver;
import io.dcatalyst.engine.solver.SolverContext;
import io.dcatalyst.engine.solver.StoppingRule;

/**
 * When to run the stopping test for a solver that cannot tell. The pause grows with the run, so
 * tests stay a small share of it, and shrinks when the last two gaps say that the end is near.
 */
final class CertificateSchedule implements StoppingRule {
  /** A pause is at most this share of the rounds so far, once the run is long. */
  private static final double GROWTH = 0.25;

  /** An objective this many times the best one so far will not come back. */
  private static final double BLOWN_UP = 1e12;

  private final Solver solver;
  private final Certifier certifier;
  private final Collectives collectives;
  private final int cost;
  private final double tolerance;
  private final Memory.Cell next;
  private final Memory.Cell lastRound;
  private final Memory.Cell lastGap;

  CertificateSchedule(Solver solver, Certifier certifier, SolverContext context, Memory memory) {
    this.solver = solver;
    this.certifier = certifier;
    collectives = context.collectives();
    cost = Math.max(1, collectives.ticksOf(rounds()));
    tolerance = context.spec().get(Options.TOL);
    next = memory.cell("next", (double) collectives.ticks() + 4 * cost);
    lastRound = memory.cell("last-round", (double) collectives.ticks());
    lastGap = memory.cell("last-gap", 0);
  }

  @Override
  public int rounds() {
    return certifier.agreeRounds() + certifier.testRounds();
  }

  @Override
  public boolean due(boolean iterationEnded) {
    return iterationEnded && collectives.ticks() >= next.count();
  }

  @Override
  public Certificate certify(long roundsLeft) {
    return certifier.test(certifier.agree(solver.x()), roundsLeft - certifier.agreeRounds());
  }

  @Override
  public boolean diverged(double objective, double best) {
    return objective > BLOWN_UP * best;
  }

  @Override
  public void rejected(double gap) {
    long round = collectives.ticks();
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
