package io.dcatalyst.launcher.experiment;

import io.dcatalyst.launcher.experiment.Curve.Cost;
import java.util.List;
import java.util.stream.Stream;

/** PMGT-LSVRG with and without DCatalyst, on a badly conditioned problem. */
final class FiniteSum implements Experiment {
  private static final String PLAIN = "pmgt-lsvrg";
  private static final String ACCELERATED = "dcatalyst-pmgt-lsvrg";
  private static final String TUNED = "batch=1,gossip_rounds=1,step=0.6";

  @Override
  public String name() {
    return "finite-sum";
  }

  @Override
  public String description() {
    return "Logistic regression on 6,000 rows with l2 = 1e-4 and l1 = 1e-7, a row at a time. As"
        + " stated, δ = L − μ, T = ⌈ln(L/μ)⌉, and the step 1/(16·L_max) and the gossip are those of"
        + " the paper's lemma; the next two curves differ only in having one round a gossip. Tuned,"
        + " each method has its best step, and δ and T are the defaults.";
  }

  @Override
  public void run(ExperimentContext context, ExperimentPage report) {
    ExperimentContext.Trial trial =
        context.trial(
            Objective.of("logistic", context.rows(6000), 1e-4, 1e-7),
            new Budget(1e-4, 40_000, 1e6));
    double delta = trial.constant("L") - trial.constant("mu");
    MethodSetting outer =
        withLemmasStep(trial, ACCELERATED, delta)
            .with("delta", delta)
            .with("inner_iterations", Math.ceil(Math.log(trial.overMu("L"))));
    MethodSetting alone = withLemmasStep(trial, PLAIN, 0);
    // In pairs: with DCatalyst, and without.
    List<Curve> curves =
        Stream.of(
                outer
                    .with("gossip_rounds", Theory.pmgtGossipRounds(trial, delta))
                    .labelled("stated"),
                alone.with("gossip_rounds", Theory.pmgtGossipRounds(trial, 0)).labelled("stated"),
                outer.with("gossip_rounds", 1).labelled("one round"),
                alone.with("gossip_rounds", 1).labelled("one round"),
                MethodSetting.tuned(ACCELERATED, TUNED),
                MethodSetting.tuned(PLAIN, TUNED),
                MethodSetting.AUTO)
            .map(trial::run)
            .toList();
    report.curves(trial, curves);

    report.constant("kappa_s", "2.73e5", trial.overMu("L_bar_max"));
    for (int first = 0; first + 1 < curves.size(); first += 2) {
      report.claimCheaper(trial, curves.get(first), curves.get(first + 1), Cost.ROUNDS);
      report.claimCheaper(trial, curves.get(first), curves.get(first + 1), Cost.PASSES);
    }
  }

  private static MethodSetting withLemmasStep(
      ExperimentContext.Trial trial, String algorithm, double delta) {
    return MethodSetting.of(algorithm, "batch=1")
        .with("step", 1 / (16 * (trial.constant("L_max") + delta)));
  }
}
