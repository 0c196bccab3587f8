package io.dcatalyst.engine.regression;

import io.dcatalyst.common.regression.Family;
import io.dcatalyst.common.regression.Observations;
import io.dcatalyst.common.shard.Design;
import io.dcatalyst.engine.host.Memory;
import java.util.Optional;

/**
 * One agent's view of a regression.
 *
 * @param counted the rows of all sites whose weight is not 0
 * @param theta present for the negative binomial
 */
record SiteProblem(
    Family family,
    Observations rows,
    boolean intercept,
    long counted,
    Basis basis,
    WorkingMatrix matrix,
    Likelihood likelihood,
    Optional<ThetaSearch> theta,
    Optional<ProximalStep> penalty) {

  static SiteProblem of(
      Family family,
      Observations rows,
      Design design,
      long counted,
      Optional<ProximalStep> penalty,
      Memory memory) {
    Basis basis = new Basis(design.layout().columns(), memory.scope("basis"));
    WorkingMatrix matrix = new WorkingMatrix(design, basis);
    Optional<ThetaSearch> theta =
        family.kind() == Family.Kind.NEGATIVE_BINOMIAL
            ? Optional.of(new ThetaSearch(memory.scope("theta")))
            : Optional.empty();
    Likelihood likelihood =
        family.kind() == Family.Kind.COX
            ? new CoxLikelihood(rows, matrix)
            : new GlmLikelihood(
                family, rows, matrix, () -> theta.map(ThetaSearch::theta).orElse(Double.NaN));
    boolean intercept = design.layout().intercept();
    return new SiteProblem(
        family, rows, intercept, counted, basis, matrix, likelihood, theta, penalty);
  }

  /** Not for Cox. */
  GlmLikelihood glm() {
    return (GlmLikelihood) likelihood;
  }

  double penaltyAt(double[] x) {
    return penaltyGrowth(new double[x.length], 1, x);
  }

  /** The penalty at x + length·direction, less that at x. */
  double penaltyGrowth(double[] x, double length, double[] direction) {
    return penalty.map(step -> step.growth(x, length, direction)).orElse(0.0);
  }
}
