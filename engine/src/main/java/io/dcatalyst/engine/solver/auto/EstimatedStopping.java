package io.dcatalyst.engine.solver.auto;

import io.dcatalyst.common.options.Options;
import io.dcatalyst.engine.certificate.Certificate;
import io.dcatalyst.engine.certificate.Certifier;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.host.Disclosure;
import io.dcatalyst.engine.solver.SolverContext;
import io.dcatalyst.engine.solver.StoppingRule;
import java.util.Optional;

/** Tests one agent's candidate when the gap that the trackers show says that it will pass. */
record EstimatedStopping(
    SolverContext context,
    Certifier certifier,
    ProgressEstimate progress,
    Restarts restarts,
    LearnedCurvature curvature)
    implements StoppingRule {
  @Override
  public int rounds() {
    return context.collectives().sumRounds() + certifier.testRounds();
  }

  @Override
  public boolean due(boolean iterationEnded) {
    return progress.worthTesting() && !restarts.softened();
  }

  @Override
  public Certificate certify(long roundsLeft) {
    Collectives collectives = context.collectives();
    long lastRound = collectives.rounds() + roundsLeft;
    double[] candidate = restarts.candidate(progress.worthTesting() && !progress.settled());
    Certificate certificate = certifier.test(collectives.broadcast(Disclosure.MODEL, candidate));
    double tolerance = context.spec().get(Options.TOL);
    // Once the objective has stopped falling, a failed test may be the dual point's fault.
    boolean polish =
        progress.settled()
            && certificate.gap() > tolerance
            && context.problem().certifiable()
            && collectives.rounds() + certifier.polishRounds() < lastRound;
    return polish ? certifier.polish(certificate, tolerance, curvature::correction) : certificate;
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
