package io.dcatalyst.launcher.experiment;

import io.dcatalyst.engine.collective.Polynomial;
import io.dcatalyst.launcher.experiment.ExperimentContext.Trial;

/**
 * Methods with the parameters that their proofs ask for, which is how the paper says that it ran
 * them. Where a proof gives only an order, the factor is 1.
 */
final class Theory {
  private Theory() {}

  /** DPAG or Mudag. */
  static MethodSetting multiConsensus(Trial trial, String algorithm) {
    return of(algorithm).with("gossip_rounds", fastMixRounds(trial, trial.overMu("L_max")));
  }

  static MethodSetting opapc(Trial trial) {
    return of("opapc").with("gossip_rounds", Math.floor(Math.sqrt(trial.chi())));
  }

  static MethodSetting apm(Trial trial) {
    return of("apm").with("penalty", trial.constant("L_max") * Math.sqrt(trial.chi()));
  }

  static MethodSetting apmC() {
    return of("apm-c").with("gossip_factor", 1);
  }

  /** For μ = 0, where δ is L_max/χ. */
  static MethodSetting catalystExtra(Trial trial) {
    double smoothness = trial.constant("L_max") * (1 + 1 / trial.chi());
    return of("catalyst-extra").with("step", 1 / (4 * smoothness)).with("inner_factor", 1);
  }

  /** Acc-VR-EXTRA-CA or Acc-VR-DIGing-CA; their default batch is the theory's. */
  static MethodSetting accVr(Trial trial, String algorithm) {
    return of(algorithm)
        .with("step", 1 / (10 * trial.constant("L_max")))
        .with("gossip_rounds", Math.ceil(3 * Math.sqrt(trial.chi())));
  }

  /** The paper's lemma on SONATA-L bounds ρ; here for the subproblem with δ = L − μ. */
  static MethodSetting dcatalystSonataL(Trial trial) {
    double l = trial.constant("L");
    double rho = l / (Math.sqrt(13_440) * (trial.constant("L_max") + l - trial.constant("mu")));
    return of("dcatalyst-sonata-l")
        .with("gossip_rounds", Polynomial.chebyshevRounds(trial.constant("rho"), rho));
  }

  /** The rounds in the paper's lemma on PMGT-LSVRG, for the problem with a proximal term δ. */
  static double pmgtGossipRounds(Trial trial, double delta) {
    double kappa = (trial.constant("L_bar_max") + delta) / (trial.constant("mu_min") + delta);
    return fastMixRounds(trial, 36 * Math.max(6 * kappa, trial.shardRows()));
  }

  static String label(String algorithm) {
    return of(algorithm).label();
  }

  private static double fastMixRounds(Trial trial, double shrinkage) {
    return Math.ceil(Math.log(shrinkage) / Math.sqrt(1 - trial.constant("rho")));
  }

  private static MethodSetting of(String algorithm) {
    return MethodSetting.of(algorithm, "").labelled("theory");
  }
}
