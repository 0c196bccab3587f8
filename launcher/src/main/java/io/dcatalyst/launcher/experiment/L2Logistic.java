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
  public void run(ExperimentContext lab, ExperimentPage writeup) {
    ExperimentContext.Trial trial =
        lab.trialWithSimilarity(
            Objective.of("logistic", lab.rows(ExperimentContext.ROWS), 0.05, 0).withLastL2(0.005),
            new Budget(1e-6, 4000, 8000));
    Curve full = trial.run(ElasticNet.FULL);
    Curve linear = trial.run(ElasticNet.LINEAR);
    Curve mudag = trial.run(MethodSetting.of("mudag", "gossip_rounds=2"));
    Curve opapc = trial.run(MethodSetting.of("opapc", "gossip_rounds=1"));
    writeup.curves(trial, List.of(full, linear, mudag, opapc, trial.run(MethodSetting.AUTO)));

    writeup.constant("L", "10.49", trial.constant("L"));
    writeup.constant("beta", "1.70", trial.constant("beta"));
    writeup.constant("kappa_l", "2319", trial.constant("L_max") / trial.constant("mu_min"));
    writeup.constant("kappa_g", "10.85", trial.overMu("L"));
    for (Curve other : List.of(linear, mudag, opapc)) {
      writeup.beats(trial, full, other, Cost.ROUNDS);
    }
    writeup.beats(trial, full, opapc, Cost.PASSES);
    writeup.beats(trial, linear, opapc, Cost.ROUNDS);
    writeup.beats(trial, linear, opapc, Cost.PASSES);
    writeup.beats(trial, linear, mudag, Cost.ROUNDS);
    writeup.beats(trial, mudag, linear, Cost.PASSES);
  }
}
