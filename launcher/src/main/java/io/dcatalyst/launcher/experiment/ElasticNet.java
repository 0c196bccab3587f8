package io.dcatalyst.launcher.experiment;

import static io.dcatalyst.launcher.experiment.ExperimentNumbers.count;

import io.dcatalyst.launcher.experiment.Curve.Cost;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Both forms of DCatalyst-SONATA against DPAG, on a well-conditioned problem. */
final class ElasticNet implements Experiment {
  static final double L2 = 0.5;
  static final double L1 = 0.01;

  // One round a gossip is best for all three on this graph.
  static final MethodSetting FULL = MethodSetting.of("dcatalyst-sonata-f", "gossip_rounds=1");
  static final MethodSetting LINEAR = MethodSetting.of("dcatalyst-sonata-l", "gossip_rounds=1");
  static final MethodSetting DPAG = MethodSetting.of("dpag", "gossip_rounds=1");
  static final String CAUTIOUS_DPAG = "dpag (theory's gossip)";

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
    Curve dpag = trial.run(DPAG);
    Curve cautious = trial.run(dpagWithTheorysGossip(trial));
    report.curves(trial, List.of(full, linear, dpag, cautious, trial.run(MethodSetting.AUTO)));

    report.constant("kappa_g", "20", trial.overMu("L"));
    report.constant("beta/mu", "3.1", trial.overMu("beta"));
    double[] ratios =
        Stream.of(full, linear, dpag).mapToDouble(ElasticNet::lateOverEarly).toArray();
    report.claim(
        "all three converge linearly",
        "the last three digits take %s, %s and %s times the rounds of the three before"
            .formatted(count(ratios[0]), count(ratios[1]), count(ratios[2])),
        Arrays.stream(ratios).allMatch(ratio -> ratio < 1.5));
    report.claimCheaper(trial, full, linear, Cost.ROUNDS);
    report.claimCheaper(trial, full, dpag, Cost.ROUNDS);
    report.claimCheaper(trial, linear, dpag, Cost.ROUNDS);
    report.claimCheaper(trial, linear, cautious, Cost.ROUNDS);
    double inner = linear.costTo(trial.target(), Cost.STEPS);
    double outer = inner / Math.ceil(Math.log(trial.overMu("L")));
    double baseline = dpag.costTo(trial.target(), Cost.STEPS);
    report.claim(
        linear.label() + " and dpag take about as many iterations",
        "%s outer (%s inner) against %s".formatted(count(outer), count(inner), count(baseline)),
        Math.max(outer / baseline, baseline / outer) < 1.5);
  }

  /** ln(L_max/μ)/√(1 − ρ) rounds a gossip: the order that DPAG's proof asks for. */
  static MethodSetting dpagWithTheorysGossip(ExperimentContext.Trial trial) {
    double rounds = Math.log(trial.overMu("L_max")) / Math.sqrt(1 - trial.constant("rho"));
    return new MethodSetting(CAUTIOUS_DPAG, "dpag", "gossip_rounds=" + (int) Math.ceil(rounds));
  }

  private static double lateOverEarly(Curve curve) {
    double middle = curve.costTo(1e-7, Cost.ROUNDS);
    return (curve.costTo(1e-10, Cost.ROUNDS) - middle) / (middle - curve.costTo(1e-4, Cost.ROUNDS));
  }
}
