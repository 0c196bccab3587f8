package io.dcatalyst.common.options;

import io.dcatalyst.common.InputException;
import java.util.List;

/** Refuses options that are each fine alone, but do not go together. */
public final class Conflicts {
  private Conflicts() {}

  /** {@code classifies} tells the kind of the loss, which may be a plug-in's. */
  public static void check(TrainingSpec spec, boolean classifies) {
    checkClasses(spec, classifies);
    checkPenalties(spec);
    checkBounds(spec);
    checkSelection(spec);
  }

  /** The published methods take their steps from a bound on the loss's curvature. */
  public static void checkCurvature(TrainingSpec spec, double maxCurvature) {
    String algorithm = spec.get(Options.ALGORITHM);
    refuseIf(
        Double.isInfinite(maxCurvature) && !algorithm.equals("auto"),
        "--loss "
            + spec.get(Options.LOSS)
            + " has no bound on its curvature, which "
            + algorithm
            + " needs; use --algorithm auto");
  }

  private static void checkClasses(TrainingSpec spec, boolean classifies) {
    String loss = spec.get(Options.LOSS);
    for (Option<?> option : List.of(Options.MULTICLASS, Options.CLASS_WEIGHT)) {
      refuseIf(
          !classifies && spec.has(option),
          "--" + option.name() + " is for classes, but --loss " + loss + " is for regression");
    }
    refuseIf(
        spec.multinomial() && !loss.equals("logistic"),
        "--multiclass multinomial needs --loss logistic; " + loss + " takes --multiclass ovr");
  }

  private static void checkPenalties(TrainingSpec spec) {
    refuseIf(
        spec.has(Options.C) && spec.has(Options.L2),
        "-c and --l2 set the same thing (l2 = 1/(C N)); give one of them");
    refuseIf(
        spec.has(Options.GROUPS) && !spec.has(Options.GROUP_LASSO),
        "--groups needs a strength, as in --group-lasso 1e-3");
    for (Option<?> option :
        List.of(Options.L1, Options.GROUP_LASSO, Options.LOWER_BOUND, Options.UPPER_BOUND)) {
      refuseIf(
          spec.has(Options.PENALTY) && spec.has(option),
          "--penalty cannot be combined with --" + option.name() + ", only with --l2");
    }
  }

  private static void checkBounds(TrainingSpec spec) {
    double lowest = spec.lowerBound();
    double highest = spec.upperBound();
    refuseIf(
        lowest >= highest,
        "the lower bound, " + lowest + ", must be below the upper bound, " + highest);
    refuseIf(
        spec.has(Options.GROUP_LASSO) && (isOffZero(lowest) || isOffZero(highest)),
        "--group-lasso takes only a bound at 0, such as --non-negative");
  }

  private static boolean isOffZero(double bound) {
    return Double.isFinite(bound) && bound != 0;
  }

  private static void checkSelection(TrainingSpec spec) {
    if (spec.has(Options.CV)) {
      return;
    }
    for (Option<?> option : List.of(Options.CV_SCORE, Options.CV_GROUP)) {
      refuseIf(spec.has(option), option + " needs --cv, as in --cv 5");
    }
    for (Option<StrengthList> option : Options.STRENGTHS) {
      spec.find(option)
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
