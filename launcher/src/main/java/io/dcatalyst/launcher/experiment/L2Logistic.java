package io.dcatalyst.launcher.experiment;

import io.dcatalyst.launcher.experiment.Curve.Cost;
import java.util.List;

/** A smooth problem on which one agent is far less strongly convex than the rest. */
final class L2Logistic implements Experiment {
  @Override
  public String name() {
    return "l2-logistic";
  }

  @Override
  public String description() {
    return "Logistic regression with l2 = 0.05 on every agent but the last, which has 0.005. auto"
        + " solves the same problem with the mean l2 on all agents.";
  }

  @Override
  public void run(ExperimentContext context, ExperimentPage report) {
    ExperimentContext.Trial trial =
        context.trialWithSimilarity(
            Objective.of("logistic", context.rows(ExperimentContext.ROWS), 0.05, 0)
                .withLastL2(0.005),
            new Budget(1e-6, 4000, 8000));
    Curve full = trial.run(ElasticNet.FULL);
    Curve linear = trial.run(ElasticNet.LINEAR);
    Curve mudag = trial.run(MethodSetting.of("mudag", "gossip_rounds=2"));
    Curve opapc = trial.run(MethodSetting.of("opapc", "gossip_rounds=1"));
    report.curves(trial, List.of(full, linear, mudag, opapc, trial.run(MethodSetting.AUTO)));

    report.constant("L", "10.49", trial.constant("L"));
    report.constant("beta", "1.70", trial.constant("beta"));
    report.constant("kappa_l", "2319", trial.constant("L_max") / trial.constant("mu_min"));
    report.constant("kappa_g", "10.85", trial.overMu("L"));
    for (Curve other : List.of(linear, mudag, opapc)) {
      report.claimCheaper(trial, full, other, Cost.ROUNDS);
    }
    report.claimCheaper(trial, full, opapc, Cost.PASSES);
    report.claimCheaper(trial, linear, opapc, Cost.ROUNDS);
    report.claimCheaper(trial, linear, opapc, Cost.PASSES);
    report.claimCheaper(trial, linear, mudag, Cost.ROUNDS);
    report.claimCheaper(trial, mudag, linear, Cost.PASSES);
  }
}
