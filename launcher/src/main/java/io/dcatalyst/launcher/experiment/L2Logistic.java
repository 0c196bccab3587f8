package io.dcatalyst.launcher.experiment;

import io.dcatalyst.launcher.experiment.Curve.Cost;
import java.util.List;
import java.util.stream.Stream;

/** A smooth problem on which one agent is far less strongly convex than the rest. */
final class L2Logistic implements Experiment {
  @Override
  public String name() {
    return "l2-logistic";
  }

  @Override
  public String description() {
    return "Logistic regression with l2 = 0.005 on the last agent. For the others the paper's text"
        + " gives 0.05, but its constants are those of 1, so both are run. auto solves the same"
        + " problem with the mean l2 on all agents.";
  }

  @Override
  public void run(ExperimentContext context, ExperimentPage report) {
    report.section("l2 = 1");
    ExperimentContext.Trial trial = trial(context, 1, 1e-10);
    List<Curve> curves = measure(trial);
    Curve full = trial.run(withPrintedAlpha(trial, ElasticNet.FULL, "beta"));
    Curve linear = trial.run(withPrintedAlpha(trial, ElasticNet.LINEAR, "L"));
    report.curves(trial, Stream.concat(curves.stream(), Stream.of(full, linear)).toList());
    curves.subList(0, 4).forEach(curve -> report.claimLinear(trial, curve));
    judge(report, trial, curves);

    report.section("l2 = 0.05");
    ExperimentContext.Trial printed = trial(context, 0.05, 1e-6);
    curves = measure(printed);
    report.curves(printed, curves);
    judge(report, printed, curves);
  }

  private static ExperimentContext.Trial trial(ExperimentContext context, double l2, double error) {
    return context.trialWithSimilarity(
        Objective.of("logistic", context.rows(ExperimentContext.ROWS), l2, 0).withLastL2(0.005),
        new Budget(error, 4000, 8000));
  }

  private static List<Curve> measure(ExperimentContext.Trial trial) {
    return Stream.of(
            ElasticNet.FULL,
            ElasticNet.LINEAR,
            Theory.opapc(trial),
            Theory.multiConsensus(trial, "mudag"),
            MethodSetting.tuned("mudag", "gossip_rounds=2"),
            MethodSetting.AUTO)
        .map(trial::run)
        .toList();
  }

  /** The appendix prints α = μ/(μ + δ), with no root. A smaller μ for the outer loop gives that. */
  private static MethodSetting withPrintedAlpha(
      ExperimentContext.Trial trial, MethodSetting method, String smoothness) {
    double alpha = 1 / trial.overMu(smoothness);
    double delta = Math.max(0, trial.constant(smoothness) - trial.constant("mu"));
    if (delta == 0) {
      return method.labelled("printed alpha");
    }
    return method
        .with("delta", delta)
        .with("inner_iterations", Math.ceil(-Math.log(alpha)))
        .with("mu", delta * alpha * alpha / (1 - alpha * alpha))
        .labelled("printed alpha");
  }

  private static void judge(
      ExperimentPage report, ExperimentContext.Trial trial, List<Curve> curves) {
    Curve full = curves.get(0);
    Curve linear = curves.get(1);
    Curve opapc = curves.get(2);
    report.constant("L", "10.4896", trial.constant("L"));
    report.constant("beta", "1.7035", trial.constant("beta"));
    report.constant("kappa_l", "2318.6468", trial.constant("L_max") / trial.constant("mu_min"));
    report.constant("kappa_g", "10.8494", trial.overMu("L"));
    report.claimCheaper(trial, full, linear, Cost.ROUNDS);
    report.claimCheaper(trial, linear, full, Cost.PASSES);
    for (Curve dcatalyst : List.of(full, linear)) {
      report.claimCheaper(trial, dcatalyst, opapc, Cost.ROUNDS);
      report.claimCheaper(trial, dcatalyst, opapc, Cost.PASSES);
    }
    for (Curve mudag : curves.subList(3, 5)) {
      report.claimCheaper(trial, full, mudag, Cost.ROUNDS);
      report.claimCheaper(trial, linear, mudag, Cost.ROUNDS);
      report.claimCheaper(trial, mudag, linear, Cost.PASSES);
    }
  }
}
