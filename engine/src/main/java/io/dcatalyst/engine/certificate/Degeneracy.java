package io.dcatalyst.engine.certificate;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;

/**
 * How a problem lacks an optimum above 0, which a relative gap takes for granted.
 *
 * @param endsFit whether the point passes an absolute test, which stands in for the relative one
 * @param columns the features that separate, the most influential first
 */
public record Degeneracy(Kind kind, boolean endsFit, int[] columns) {
  public static final Degeneracy NONE = new Degeneracy(Kind.NONE, false, new int[0]);

  static Degeneracy ending(Kind kind) {
    return new Degeneracy(kind, true, new int[0]);
  }

  /** The kinds. */
  public enum Kind {
    NONE,
    /** The objective is less than the rounding of the scores. */
    EXACT_FIT,
    /** What is left to gain is less than the rounding of the weights. */
    LAST_DIGITS,
    /** Every row is on its class's side, so the objective's infimum is 0. */
    SEPARATED,
    /** Some rows are separated from the rest. The gap is to the infimum. */
    PARTLY_SEPARATED
  }

  /** A sentence for the user, given how to name a feature. */
  public Optional<String> note(IntFunction<String> name) {
    String features =
        columns.length == 0
            ? "the intercept"
            : Arrays.stream(columns)
                .limit(10)
                .mapToObj(name)
                .collect(
                    Collectors.joining(
                        ", ",
                        columns.length == 1 ? "feature " : "features ",
                        columns.length > 10 ? " and " + (columns.length - 10) + " more" : ""));
    String advice = " The size of those weights means nothing. Add a penalty, such as --l2 1e-4.";
    return switch (kind) {
      case NONE -> Optional.empty();
      case EXACT_FIT ->
          Optional.of(
              "The model fits the targets exactly, or as nearly as its digits allow. A relative gap means nothing there, so none is given.");
      case LAST_DIGITS ->
          Optional.of(
              "The residuals are so small beside the targets that the rounding of the weights outweighs --tol. The model is as good as their digits allow, and no relative gap is given.");
      case SEPARATED ->
          Optional.of(
              "The classes are completely separated, by "
                  + features
                  + ", so no optimum exists that fixes the weights: the objective has no floor above 0."
                  + advice);
      case PARTLY_SEPARATED ->
          Optional.of(
              "Some rows are separated from the rest, by "
                  + features
                  + ", so no optimum exists: the gap is to the objective's infimum."
                  + advice);
    };
  }
}
