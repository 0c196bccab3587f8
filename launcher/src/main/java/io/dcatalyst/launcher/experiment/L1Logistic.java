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
    Curve apm = trial.run(MethodSetting.of("apm", "penalty=0.015"));
    report.curves(trial, List.of(dcatalyst, apm, trial.run(MethodSetting.AUTO)));

    // The theory's rate is an exponent of −2; a linear rate would soon be steeper than any.
    double early = dcatalyst.exponent(1 / 16.0, 1 / 4.0);
    double late = dcatalyst.exponent(1 / 4.0, 1);
    report.claim(
        dcatalyst.label() + " converges sublinearly",
        "the error's exponent in rounds is %s, then %s"
            .formatted(ExperimentNumbers.twoPlaces(early), ExperimentNumbers.twoPlaces(late)),
        late < 0 && late > -2.5);
    report.claimCheaper(trial, dcatalyst, apm, Cost.ROUNDS);
    report.claimCheaper(trial, dcatalyst, apm, Cost.PASSES);
  }
}
