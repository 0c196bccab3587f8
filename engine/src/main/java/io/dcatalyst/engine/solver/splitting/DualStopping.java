package io.dcatalyst.engine.solver.splitting;

import io.dcatalyst.common.options.Options;
import io.dcatalyst.engine.certificate.Certificate;
import io.dcatalyst.engine.certificate.Certifier;
import io.dcatalyst.engine.solver.SolverContext;
import io.dcatalyst.engine.solver.StoppingRule;
import java.util.Optional;

/**
 * Tests the consensus against the agents' duals, as soon as the forecast says that it will pass.
 */
record DualStopping(
    SolverContext context,
    ConsensusSplitting splitting,
    GapForecast forecast,
    DualCertifier certifier)
    implements StoppingRule {
  /** One sum's rounds are kept for bringing the whole model to every agent. */
  @Override
  public int rounds() {
    return certifier.rounds() + context.collectives().sumRounds();
  }

  @Override
  public boolean due(boolean iterationEnded) {
    return forecast.lost()
        || forecast.gap() + Certifier.ROUNDING <= context.spec().get(Options.TOL);
  }

  /** The first iterations may overshoot, so a fit that is cut short there keeps its start. */
  @Override
  public Certificate certify(long roundsLeft) {
    boolean overshot = forecast.objective() > forecast.firstObjective() && !due(false);
    return splitting.test(overshot ? context.start() : splitting.x());
  }

  @Override
  public Certificate test(double[] w, Certifier unused) {
    return certifier.test(w, context.problem().data().scores(w), null);
  }

  @Override
  public void rejected(double gap) {
    forecast.tested(gap);
  }

  @Override
  public boolean stalled() {
    return forecast.stalled();
  }

  @Override
  public Optional<Estimate> estimate() {
    return Optional.of(new Estimate(forecast.objective(), forecast.gap()));
  }
}
