package io.dcatalyst.launcher.experiment;

import static io.dcatalyst.launcher.experiment.ExperimentNumbers.count;

import io.dcatalyst.launcher.experiment.Curve.Cost;
import java.util.List;

/** Both forms of DCatalyst-SONATA against DPAG, on a well-conditioned problem. */
final class ElasticNet implements Experiment {
  static final double L2 = 0.5;
  static final double L1 = 0.01;

  // The paper's δ and T are the defaults, and its SONATA mixes once. That is also best here.
  static final MethodSetting FULL = MethodSetting.of("dcatalyst-sonata-f", "gossip_rounds=1");
  static final MethodSetting LINEAR = MethodSetting.of("dcatalyst-sonata-l", "gossip_rounds=1");
  static final MethodSetting DPAG = MethodSetting.tuned("dpag", "gossip_rounds=1");

  @Override
  public String name() {
    return "elastic-net";
  }

  @Override
  public String description() {
    return "Logistic regression with l2 = 0.5 and l1 = 0.01.";
  }

  @Override
  public void run(ExperimentContext context, ExperimentPage report) {
    ExperimentContext.Trial trial =
        context.trialWithSimilarity(
            Objective.of("logistic", context.rows(ExperimentContext.ROWS), L2, L1),
            new Budget(1e-10, 10_000, 10_000));
    Curve full = trial.run(FULL);
    Curve linear = trial.run(LINEAR);
    Curve provenLinear = trial.run(Theory.dcatalystSonataL(trial));
    Curve dpag = trial.run(Theory.multiConsensus(trial, "dpag"));
    Curve tunedDpag = trial.run(DPAG);
    report.curves(
        trial, List.of(full, linear, provenLinear, dpag, tunedDpag, trial.run(MethodSetting.AUTO)));

    report.constant("kappa_g", "20", trial.overMu("L"));
    report.constant("beta/mu", "3.1", trial.overMu("beta"));
    List.of(full, linear, dpag).forEach(curve -> report.claimLinear(trial, curve));
    report.claimCheaper(trial, full, linear, Cost.ROUNDS);
    for (Curve baseline : List.of(dpag, tunedDpag)) {
      report.claimCheaper(trial, full, baseline, Cost.ROUNDS);
      report.claimCheaper(trial, linear, baseline, Cost.ROUNDS);
    }
    report.claimCheaper(trial, provenLinear, dpag, Cost.ROUNDS);
    // The paper counts the iterations of all inner loops.
    double inner = linear.costTo(trial.target(), Cost.STEPS);
    double baseline = dpag.costTo(trial.target(), Cost.STEPS);
    report.claim(
        linear.label() + " and " + dpag.label() + " take about as many iterations",
        count(inner) + " against " + count(baseline),
        Math.max(inner / baseline, baseline / inner) < 1.5);
  }
}
