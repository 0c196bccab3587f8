package io.dcatalyst.launcher.experiment;

import io.dcatalyst.launcher.experiment.Curve.Cost;
import java.util.ArrayList;
import java.util.List;

/** DCatalyst-VR-EXTRA, with three batch sizes, against methods that are accelerated directly. */
final class Ridge implements Experiment {
  @Override
  public String name() {
    return "ridge";
  }

  @Override
  public String description() {
    return "Least squares with l2 = 0.1. DCatalyst has δ = L − μ and T = ⌈ln(L/μ)/2⌉; with a batch"
        + " above 1, so short an inner loop needs two rounds a gossip.";
  }

  @Override
  public void run(ExperimentContext context, ExperimentPage report) {
    ExperimentContext.Trial trial =
        context.trial(
            Objective.of("squared", context.rows(ExperimentContext.ROWS), 0.1, 0),
            new Budget(1e-10, 4000, 600));
    List<Curve> batches =
        List.of(dcatalyst(trial, 1, 1), dcatalyst(trial, 100, 2), dcatalyst(trial, 1000, 2));
    List<Curve> baselines = new ArrayList<>();
    for (String algorithm : List.of("acc-vr-extra-ca", "acc-vr-diging-ca")) {
      baselines.add(trial.run(Theory.accVr(trial, algorithm)));
      baselines.add(trial.run(MethodSetting.tuned(algorithm, "")));
    }
    List<Curve> all = new ArrayList<>(batches);
    all.addAll(baselines);
    all.add(trial.run(MethodSetting.AUTO));
    report.curves(trial, all);

    // DCatalyst enters each comparison with the batch that suits it.
    for (Curve baseline : baselines) {
      report.claimCheaper(trial, batches.get(2), baseline, Cost.ROUNDS);
      report.claimCheaper(trial, batches.get(0), baseline, Cost.PASSES);
    }
    for (int larger = 1; larger < batches.size(); larger++) {
      report.claimCheaper(trial, batches.get(larger), batches.get(larger - 1), Cost.ROUNDS);
      report.claimCheaper(trial, batches.get(larger - 1), batches.get(larger), Cost.PASSES);
    }
  }

  private static Curve dcatalyst(ExperimentContext.Trial trial, int batch, int gossipRounds) {
    int inner = (int) Math.ceil(Math.log(trial.overMu("L")) / 2);
    String overrides =
        "batch=" + batch + ",gossip_rounds=" + gossipRounds + ",inner_iterations=" + inner;
    return trial.run(MethodSetting.of("dcatalyst-vr-extra", overrides).labelled("batch " + batch));
  }
}
