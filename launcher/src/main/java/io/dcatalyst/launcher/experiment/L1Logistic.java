package io.dcatalyst.launcher.experiment;

import io.dcatalyst.launcher.experiment.Curve.Cost;
import java.util.List;

/** DCatalyst against APM, on a problem that is neither smooth nor strongly convex. */
final class L1Logistic implements Experiment {
  @Override
  public String name() {
    return "l1-logistic";
  }

  @Override
  public String description() {
    return "Logistic regression with l1 = 1e-4 and no l2.";
  }

  @Override
  public void run(ExperimentContext context, ExperimentPage report) {
    ExperimentContext.Trial trial =
        context.trial(
            Objective.of("logistic", context.rows(ExperimentContext.ROWS), 0, 1e-4),
            new Budget(1e-7, 3000, 1500));
    Curve dcatalyst = trial.run(ElasticNet.LINEAR);
    Curve apm = trial.run(Theory.apm(trial));
    Curve tunedApm = trial.run(MethodSetting.tuned("apm", "penalty=0.015"));
    report.curves(trial, List.of(dcatalyst, apm, tunedApm, trial.run(MethodSetting.AUTO)));

    report.claimSublinear(dcatalyst);
    report.claimSublinear(apm);
    for (Curve baseline : List.of(apm, tunedApm)) {
      report.claimCheaper(trial, dcatalyst, baseline, Cost.ROUNDS);
      report.claimCheaper(trial, dcatalyst, baseline, Cost.PASSES);
    }
  }
}
