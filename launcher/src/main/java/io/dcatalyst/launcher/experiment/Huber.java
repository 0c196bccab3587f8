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
  public void run(ExperimentContext context, ExperimentPage report) {
    ExperimentContext.Trial trial =
        context.trial(
            Objective.of("squared", context.rows(600), 0, 0)
                .withHuber(new HuberPenalty(0.5, 0.5), new HuberPenalty(0.5, 50)),
            new Budget(1e-9, 6000, 6000));
    Curve dcatalyst = trial.run(ElasticNet.LINEAR);
    Curve tuned =
        trial.run(
            MethodSetting.of("dcatalyst-sonata-l", "gossip_rounds=1,inner_iterations=2")
                .labelled("T = 2"));
    Curve apmC = trial.run(MethodSetting.of("apm-c", "gossip_factor=0.75"));
    Curve extra = trial.run(MethodSetting.of("catalyst-extra", "inner_factor=0.25"));
    report.curves(trial, List.of(dcatalyst, tuned, apmC, extra));

    report.constant("L", "39.78", trial.constant("L"));
    report.constant("L_max", "137.72", trial.constant("L_max"));
    report.claimCheaper(trial, dcatalyst, apmC, Cost.ROUNDS);
    report.claimCheaper(trial, dcatalyst, extra, Cost.ROUNDS);
    report.claimCheaper(trial, tuned, extra, Cost.ROUNDS);
    report.claimCheaper(trial, apmC, dcatalyst, Cost.PASSES);
  }
}
