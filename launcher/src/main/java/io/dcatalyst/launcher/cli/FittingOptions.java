package io.dcatalyst.launcher.cli;

import io.dcatalyst.common.model.Model;
import io.dcatalyst.common.model.ModelFiles;
import io.dcatalyst.common.options.Options;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options for classes, scaling, model selection and the starting point. */
final class FittingOptions {
  private final Map<String, String> given = new LinkedHashMap<>();

  @Option(
      names = "--standardize",
      order = 25,
      description =
          "Penalize as if every feature had variance 1. The model stays on the data's scale.")
  private boolean standardize;

  @Option(
      names = "--init",
      order = 28,
      paramLabel = "MODEL",
      description = "Start from this model, ours or LIBLINEAR's.")
  private @Nullable Path init;

  @Option(
      names = "--multiclass",
      order = 23,
      paramLabel = "KIND",
      completionCandidates = Choices.Multiclass.class,
      description = "multinomial (default for logistic), or ovr: each class against the rest.")
  void multiclass(String text) {
    given.put(Options.MULTICLASS.name(), text);
  }

  @Option(
      names = "--class-weight",
      order = 24,
      paramLabel = "WEIGHTS",
      description = "balanced, or LABEL=W,... with 1 for the other labels.")
  void classWeight(String text) {
    given.put(Options.CLASS_WEIGHT.name(), text);
  }

  @Option(
      names = "--cv",
      order = 26,
      paramLabel = "K",
      description =
          "Choose the penalty by K-fold cross-validation, then refit. --l2, -c, --l1 and"
              + " --group-lasso then take a list (1e-2,1e-3) or auto. Default: --l2 auto.")
  void folds(String text) {
    given.put(Options.CV.name(), text);
  }

  @Option(
      names = "--cv-score",
      order = 27,
      paramLabel = "SCORE",
      completionCandidates = Choices.Scores.class,
      description = "Choose by held-out loss (default) or error (wrong classes, or RMSE).")
  void score(String text) {
    given.put(Options.CV_SCORE.name(), text);
  }

  Map<String, String> given() {
    Map<String, String> all = new LinkedHashMap<>(given);
    if (standardize) {
      all.put(Options.STANDARDIZE.name(), "true");
    }
    if (init != null) {
      Model model = ModelFiles.read(init, note -> {});
      all.put(Options.INIT.name(), Options.INIT.printer().apply(model));
    }
    return all;
  }
}
