package io.dcatalyst.launcher.experiment;

import io.dcatalyst.engine.solver.method.HuberPenalty;
import io.dcatalyst.launcher.experiment.Curve.Cost;
import java.util.List;

/**
 * A smooth problem that is not strongly convex, on which one agent is far steeper than the rest.
 */
final class Huber implements Experiment {
  @Override
  public String name() {
    return "huber";
  }

  @Override
  public String description() {
    return "Least squares on 600 rows, fewer than the features, with a Huber penalty: λ = 0.5, and"
        + " γ = 0.5 on every agent but the last, which has 50. auto does not take such a penalty.";
  }

  @Override
  public void run(ExperimentContext lab, ExperimentPage writeup) {
    ExperimentContext.Trial trial =
        lab.trial(
            Objective.of("squared", lab.rows(600), 0, 0)
                .withHuber(new HuberPenalty(0.5, 0.5), new HuberPenalty(0.5, 50)),
            new Budget(1e-9, 6000, 6000));
    Curve dcatalyst = trial.run(ElasticNet.LINEAR);
    Curve tuned =
        trial.run(
            MethodSetting.of("dcatalyst-sonata-l", "gossip_rounds=1,inner_iterations=2")
                .labelled("T = 2"));
    Curve apmC = trial.run(MethodSetting.of("apm-c", "gossip_factor=0.75"));
    Curve extra = trial.run(MethodSetting.of("catalyst-extra", "inner_factor=0.25"));
    writeup.curves(trial, List.of(dcatalyst, tuned, apmC, extra));

    writeup.constant("L", "39.78", trial.constant("L"));
    writeup.constant("L_max", "137.72", trial.constant("L_max"));
    writeup.beats(trial, dcatalyst, apmC, Cost.ROUNDS);
    writeup.beats(trial, dcatalyst, extra, Cost.ROUNDS);
    writeup.beats(trial, tuned, extra, Cost.ROUNDS);
    writeup.beats(trial, apmC, dcatalyst, Cost.PASSES);
  }
}
