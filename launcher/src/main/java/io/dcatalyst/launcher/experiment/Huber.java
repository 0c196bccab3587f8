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
    ExperimentContext.Trial trial = trial(context, 50);
    Curve dcatalyst = trial.run(ElasticNet.LINEAR);
    Curve tuned =
        trial.run(MethodSetting.tuned("dcatalyst-sonata-l", "gossip_rounds=1,inner_iterations=2"));
    Curve apmC = trial.run(Theory.apmC());
    Curve tunedApmC = trial.run(MethodSetting.tuned("apm-c", "gossip_factor=0.75"));
    Curve extra = trial.run(Theory.catalystExtra(trial));
    Curve tunedExtra = trial.run(MethodSetting.tuned("catalyst-extra", "inner_factor=0.25"));
    report.curves(trial, List.of(dcatalyst, tuned, apmC, tunedApmC, extra, tunedExtra));

    report.constant("L", "39.78", trial.constant("L"));
    report.constant("L_max", "137.72", trial.constant("L_max"));
    List.of(dcatalyst, apmC, extra).forEach(report::claimSublinear);
    for (Curve baseline : List.of(apmC, tunedApmC, extra, tunedExtra)) {
      report.claimCheaper(trial, dcatalyst, baseline, Cost.ROUNDS);
    }
    report.claimCheaper(trial, tuned, tunedExtra, Cost.ROUNDS);
    report.claimCheaper(trial, apmC, dcatalyst, Cost.PASSES);
    report.claimCheaper(trial, tunedApmC, dcatalyst, Cost.PASSES);

    ExperimentContext.Trial milder = trial(context, 5);
    double before = passesOver(milder, milder.run(ElasticNet.LINEAR), milder.run(Theory.apmC()));
    double after = passesOver(trial, dcatalyst, apmC);
    report.claim(
        "the lead of " + apmC.label() + " in passes shrinks as L_max/L grows",
        "a factor of %s with gamma = 5 on the last agent, and %s with 50"
            .formatted(ExperimentNumbers.twoPlaces(before), ExperimentNumbers.twoPlaces(after)),
        after < before);
  }

  private static ExperimentContext.Trial trial(ExperimentContext context, double lastGamma) {
    return context.trial(
        Objective.of("squared", context.rows(600), 0, 0)
            .withHuber(new HuberPenalty(0.5, 0.5), new HuberPenalty(0.5, lastGamma)),
        new Budget(1e-9, 6000, 6000));
  }

  private static double passesOver(ExperimentContext.Trial trial, Curve first, Curve second) {
    double level = trial.sharedLevel(first, second);
    return first.costTo(level, Cost.PASSES) / second.costTo(level, Cost.PASSES);
  }
}
