package io.dcatalyst.engine.solver.auto;

import io.dcatalyst.common.options.Options;
import io.dcatalyst.engine.certificate.Certificate;
import io.dcatalyst.engine.certificate.Certifier;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.host.Disclosure;
import io.dcatalyst.engine.solver.SolverContext;
import io.dcatalyst.engine.solver.StoppingRule;
import java.util.Optional;

/**
 * Stops as soon as an iteration's own sums certify x. Where they cannot, it tests one agent's next
 * step when that is expected to pass.
 */
record EstimatedStopping(
    SolverContext context,
    Certifier certifier,
    ProgressEstimate progress,
    StepControl control,
    Restarts restarts)
    implements StoppingRule {
  /** An objective that has fallen by this factor may be 0 but for rounding. */
  private static final double VANISHED = 1e24;

  @Override
  public int rounds() {
    return context.collectives().sumRounds() + certifier.testRounds();
  }

  @Override
  public boolean due(boolean iterationEnded) {
    if (restarts.softened()) {
      return false;
    }
    boolean helpless = vanished() || progress.settled();
    return (gapIsKnown() && !helpless) ? passed().isPresent() : progress.worthTesting(helpless);
  }

  private boolean gapIsKnown() {
    return control.exact()
        && !restarts.softened()
        && Certifier.needsOnlyGradient(context.problem());
  }

  private Optional<Certificate> passed() {
    if (!gapIsKnown()) {
      return Optional.empty();
    }
    Iterate at = restarts.current();
    return Optional.of(
            Certifier.fromGradient(context.problem(), at.x().clone(), progress.objective(), at.y()))
        .filter(certificate -> certificate.passes(context.spec().get(Options.TOL)));
  }

  /** Without a penalty, a far smaller fall already suggests separated classes. */
  private boolean vanished() {
    return control.fall()
        > (context.problem().certifiable() ? VANISHED : 1 / context.spec().get(Options.TOL));
  }

  @Override
  public Certificate certify(long roundsLeft) {
    return passed().orElseGet(() -> testCandidate(roundsLeft));
  }

  private Certificate testCandidate(long roundsLeft) {
    Collectives collectives = context.collectives();
    long lastRound = collectives.rounds() + roundsLeft;
    double[] candidate = restarts.candidate(progress.worthTesting(false) && !progress.settled());
    double[] w = collectives.broadcast(Disclosure.MODEL, candidate);
    Certificate certificate = certifier.test(w, lastRound - collectives.rounds());
    if (!Double.isFinite(certificate.objective()) && lastRound - collectives.rounds() >= rounds()) {
      // The step ahead has overflowed. The last one was checked.
      w = collectives.broadcast(Disclosure.MODEL, restarts.candidate(false));
      certificate = certifier.test(w, lastRound - collectives.rounds());
    }
    // Once the objective has stopped falling, a failed test may be the dual point's fault.
    boolean doubtful =
        (progress.settled() || progress.stalled() || vanished()) && context.problem().certifiable();
    long left = lastRound - collectives.rounds();
    if (certificate.passes(context.spec().get(Options.TOL))
        || !doubtful
        || left < collectives.sumRounds()) {
      return certificate;
    }
    Certificate second = certifier.newtonTest(w, left).certificate();
    return second.gap() < certificate.gap() || second.degeneracy().endsFit() ? second : certificate;
  }

  @Override
  public void rejected(double gap) {
    progress.testFailed(gap);
  }

  @Override
  public boolean stalled() {
    return progress.stalled();
  }

  @Override
  public Optional<Estimate> estimate() {
    return Optional.of(new Estimate(progress.objective(), progress.gap()));
  }
}
