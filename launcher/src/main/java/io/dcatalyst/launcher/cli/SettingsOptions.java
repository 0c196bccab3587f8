package io.dcatalyst.launcher.cli;

import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.TrainingSpec;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that become {@link TrainingSpec}, which checks them and holds their defaults. */
public final class SettingsOptions {
  private final Map<String, String> given = new LinkedHashMap<>();

  @Mixin private PenaltyOptions penalties = new PenaltyOptions();
  @Mixin private FittingOptions fitting = new FittingOptions();

  @Option(
      names = "--loss",
      order = 10,
      paramLabel = "NAME",
      completionCandidates = Choices.LossNames.class,
      description = "logistic (default), squared, squared-hinge, huber, or a plug-in's.")
  void loss(String text) {
    given.put(Options.LOSS.name(), text);
  }

  @Option(
      names = "--huber-threshold",
      order = 11,
      paramLabel = "T",
      description = "Where huber turns linear. Default: 1.")
  void huberThreshold(String text) {
    given.put(Options.HUBER_THRESHOLD.name(), text);
  }

  @Option(
      names = "--intercept",
      order = 12,
      description = "Fit an intercept that is not penalized.")
  void intercept(boolean on) {
    given.put(Options.INTERCEPT.name(), Boolean.toString(on));
  }

  @Option(
      names = "--index-base",
      order = 29,
      paramLabel = "0|1",
      description = "The index of the first feature. Default: 0 if any row uses it, else 1.")
  void indexBase(String text) {
    given.put(Options.INDEX_BASE.name(), text);
  }

  @Option(
      names = "--algorithm",
      order = 30,
      paramLabel = "METHOD",
      completionCandidates = Choices.AlgorithmNames.class,
      description = "auto (default), or one that 'dcatalyst algorithms' lists.")
  void algorithm(String text) {
    given.put(Options.ALGORITHM.name(), text);
  }

  @Option(
      names = "--set",
      order = 31,
      paramLabel = "NAME=VALUE",
      description =
          "Fix a parameter that the method would derive: delta, L, beta, step, inner_iterations,"
              + " outer_iterations, gossip_rounds or batch. May be repeated.")
  void set(List<String> pairs) {
    given.put(Options.SET.name(), String.join(",", pairs));
  }

  @Option(
      names = "--tol",
      order = 32,
      paramLabel = "X",
      description = "Stop once the objective's relative error is certified below X. Default: 1e-6.")
  void tolerance(String text) {
    given.put(Options.TOL.name(), text);
  }

  @Option(
      names = "--max-rounds",
      order = 33,
      paramLabel = "N",
      description = "The budget of network rounds. Default: 100000.")
  void maxRounds(String text) {
    given.put(Options.MAX_ROUNDS.name(), text);
  }

  @Option(
      names = "--seed",
      order = 34,
      paramLabel = "N",
      description = "For the partition, random graphs and stochastic methods. Default: 0.")
  void seed(String text) {
    given.put(Options.SEED.name(), text);
  }

  public TrainingSpec spec() {
    Map<String, String> all = new LinkedHashMap<>(given);
    all.putAll(penalties.given());
    all.putAll(fitting.given());
    return TrainingSpec.fromText(all);
  }
}
