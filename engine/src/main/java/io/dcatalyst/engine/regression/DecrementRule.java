package io.dcatalyst.engine.regression;

import io.dcatalyst.engine.certificate.Certificate;
import io.dcatalyst.engine.certificate.Certifier;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.host.Disclosure;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.solver.StoppingRule;
import java.util.Optional;

/**
 * Certifies a fit by its Newton step Δ. Every family's loss has |ℓ‴| ≤ ℓ″. So if Δ changes no score
 * by as much as 1, the dual point ℓ′ + ℓ″·a·Δ is feasible, an optimum exists, and the duality gap
 * is at most the decrement gᵀH⁻¹g. Cox's loss has no such dual, but obeys the same bound where Δ
 * changes no difference of scores within a risk set by as much.
 *
 * <p>The {@link Certifier} finds such a dual point for any solver's point, with sums of its own.
 * Here the solver has just taken them.
 */
final class DecrementRule implements StoppingRule {
  private static final int MOST_REJECTIONS = 3;

  private final Newton newton;
  private final SiteProblem problem;
  private final long rows;
  private final Collectives collectives;
  private final Memory.Cell rejections;

  /** The objective is the mean loss over so many {@code rows}. */
  DecrementRule(
      Newton newton, SiteProblem problem, long rows, Collectives collectives, Memory memory) {
    this.newton = newton;
    this.problem = problem;
    this.rows = rows;
    this.collectives = collectives;
    rejections = memory.cell("rejections", 0);
  }

  /** One sum for the certificate, and one for the standard errors. */
  @Override
  public int rounds() {
    return 2 * collectives.sumRounds();
  }

  @Override
  public boolean due(boolean iterationEnded) {
    return newton.converged() || separated();
  }

  /** Standard errors need far more than a small gap, so an unfinished fit has no certificate. */
  @Override
  public Certificate certify(long roundsLeft) {
    if (!newton.converged()) {
      return uncertified();
    }
    double[] far = {newton.movement().far()};
    collectives.sum(Disclosure.OBJECTIVE, far);
    return far[0] > 0 ? uncertified() : at(relativeDecrement());
  }

  Certificate uncertified() {
    return at(Double.NaN);
  }

  private Certificate at(double gap) {
    return new Certificate(problem.basis().toUser(newton.x()), objective(), gap);
  }

  private double objective() {
    return newton.loss() / (double) rows;
  }

  private double relativeDecrement() {
    Precision precision = newton.precision();
    return Certifier.relative(
        precision.decrement.get(), Math.max(newton.loss(), precision.rounding()));
  }

  @Override
  public void rejected(double gap) {
    rejections.add(Double.isNaN(gap) ? 0 : 1);
  }

  @Override
  public boolean diverged(double objective, double best) {
    return separated();
  }

  boolean separated() {
    return newton.phase() == Newton.Phase.SEPARATED;
  }

  @Override
  public boolean stalled() {
    return newton.phase() == Newton.Phase.STALLED || rejections.count() >= MOST_REJECTIONS;
  }

  @Override
  public Optional<Estimate> estimate() {
    double gap = relativeDecrement();
    return Optional.of(new Estimate(objective(), Double.isFinite(gap) ? gap : Double.NaN));
  }
}
