package io.dcatalyst.engine.solver.baseline;

import io.dcatalyst.engine.collective.Polynomial;
import io.dcatalyst.engine.solver.constants.Constants;
import io.dcatalyst.engine.solver.method.LocalProblem;
import io.dcatalyst.engine.solver.method.Momentum;
import java.util.Set;

/** The tuning of DPAG and Mudag: Nesterov's for the mean f, with enough gossip to imitate it. */
record MultiConsensus(double step, double momentum, Polynomial fastMix) {
  static final Set<String> PARAMETERS = Set.of("L", "step", "gossip_rounds");

  static MultiConsensus of(LocalProblem f) {
    Constants c = f.constants();
    double step = f.number("step", () -> 1 / c.l());
    // Half of the theory's order, ln(L_max/μ)/√(1 − ρ), and never so few that gossip barely mixes.
    int rounds =
        f.count(
            "gossip_rounds",
            () -> Math.max(1.5, StrictMath.log(c.lMax() / c.mu()) / 2) / Math.sqrt(1 - f.rho()));
    return new MultiConsensus(
        step, Momentum.of(step * c.mu()), Polynomial.fastMix(f.rho(), rounds));
  }
}
