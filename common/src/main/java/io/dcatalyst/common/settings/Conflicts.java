package io.dcatalyst.common.settings;

import io.dcatalyst.common.InputException;
import java.util.List;

/** Refuses settings that are each fine alone, but do not go together. */
public final class Conflicts {
  private Conflicts() {}

  /** {@code classifies} tells the kind of the loss, which may be a plug-in's. */
  public static void check(Settings settings, boolean classifies) {
    checkClasses(settings, classifies);
    checkPenalties(settings);
    checkBounds(settings);
    checkSelection(settings);
  }

  private static void checkClasses(Settings settings, boolean classifies) {
    String loss = settings.get(Settings.LOSS);
    for (Option<?> option : List.of(Settings.MULTICLASS, Settings.CLASS_WEIGHT)) {
      refuseIf(
          !classifies && settings.has(option),
          "--" + option.name() + " is for classes, but --loss " + loss + " is for regression");
    }
    refuseIf(
        settings.multinomial() && !loss.equals("logistic"),
        "--multiclass multinomial needs --loss logistic; " + loss + " takes --multiclass ovr");
  }

  private static void checkPenalties(Settings settings) {
    refuseIf(
        settings.has(Settings.C) && settings.has(Settings.L2),
        "-c and --l2 set the same thing (l2 = 1/(C N)); give one of them");
    refuseIf(
        settings.has(Settings.GROUPS) && !settings.has(Settings.GROUP_LASSO),
        "--groups needs a strength, as in --group-lasso 1e-3");
    for (Option<?> option :
        List.of(Settings.L1, Settings.GROUP_LASSO, Settings.LOWER_BOUND, Settings.UPPER_BOUND)) {
      refuseIf(
          settings.has(Settings.PENALTY) && settings.has(option),
          "--penalty cannot be combined with --" + option.name() + ", only with --l2");
    }
  }

  private static void checkBounds(Settings settings) {
    double lowest = settings.lowerBound();
    double highest = settings.upperBound();
    refuseIf(
        lowest >= highest,
        "the lower bound, " + lowest + ", must be below the upper bound, " + highest);
    refuseIf(
        settings.has(Settings.GROUP_LASSO) && (isOffZero(lowest) || isOffZero(highest)),
        "--group-lasso takes only a bound at 0, such as --non-negative");
  }

  private static boolean isOffZero(double bound) {
    return Double.isFinite(bound) && bound != 0;
  }

  private static void checkSelection(Settings settings) {
    if (settings.has(Settings.CV)) {
      return;
    }
    refuseIf(settings.has(Settings.CV_SCORE), "--cv-score needs --cv, as in --cv 5");
    for (Option<Values> option : Settings.STRENGTHS) {
      settings
          .find(option)
          .filter(values -> !values.single())
          .ifPresent(
              values -> {
                throw new InputException(
                    option.flag()
                        + (values.automatic() ? " auto" : " has several values, and so")
                        + " needs cross-validation to choose one: add --cv 5"
                        + (values.automatic() ? "" : " (a decimal number takes a point)"));
              });
    }
  }

  private static void refuseIf(boolean conflict, String message) {
    if (conflict) {
      throw new InputException(message);
    }
  }
}
