package io.dcatalyst.launcher.experiment;

import io.dcatalyst.common.io.Decimals;
import io.dcatalyst.launcher.experiment.Curve.Cost;
import java.util.List;

/** PMGT-LSVRG with and without DCatalyst, on a badly conditioned problem. */
final class FiniteSum implements Experiment {
  private static final String COMMON = "batch=1,gossip_rounds=1,";

  @Override
  public String name() {
    return "finite-sum";
  }

  @Override
  public String description() {
    return "Logistic regression on 6,000 rows with l2 = 1e-4 and l1 = 1e-7, a row at a time. As"
        + " printed, the step is 1/(16·L̄), δ = L − μ and T = ⌈ln(L/μ)⌉. Tuned, each method has its"
        + " best step, and δ and T follow the theory.";
  }

  @Override
  public void run(ExperimentContext context, ExperimentPage report) {
    ExperimentContext.Trial trial =
        context.trial(
            Objective.of("logistic", context.rows(6000), 1e-4, 1e-7),
            new Budget(1e-4, 40_000, 1e6));
    double lBar = trial.constant("L_bar_max");
    double delta = trial.constant("L") - trial.constant("mu");
    String outer =
        ",delta="
            + digits(delta)
            + ",inner_iterations="
            + (int) Math.ceil(Math.log(trial.overMu("L")));
    Curve accelerated =
        run(trial, "dcatalyst-pmgt-lsvrg", "as printed", digits(1 / (16 * (lBar + delta))) + outer);
    Curve plain = run(trial, "pmgt-lsvrg", "as printed", digits(1 / (16 * lBar)));
    Curve tunedAccelerated = run(trial, "dcatalyst-pmgt-lsvrg", "tuned", "0.6");
    Curve tunedPlain = run(trial, "pmgt-lsvrg", "tuned", "0.6");
    report.curves(
        trial,
        List.of(accelerated, plain, tunedAccelerated, tunedPlain, trial.run(MethodSetting.AUTO)));

    report.constant("kappa_s", "2.73e5", trial.overMu("L_bar_max"));
    for (Cost cost : List.of(Cost.ROUNDS, Cost.PASSES)) {
      report.claimCheaper(trial, accelerated, plain, cost);
      report.claimCheaper(trial, tunedAccelerated, tunedPlain, cost);
    }
  }

  private static Curve run(
      ExperimentContext.Trial trial, String algorithm, String note, String stepAndMore) {
    return trial.run(MethodSetting.of(algorithm, COMMON + "step=" + stepAndMore).labelled(note));
  }

  private static String digits(double value) {
    return Decimals.significant(value, 4);
  }
}
