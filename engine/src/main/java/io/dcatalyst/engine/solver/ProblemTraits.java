package io.dcatalyst.engine.solver;

import io.dcatalyst.common.options.Option;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.StrengthList;
import io.dcatalyst.common.options.TrainingSpec;
import java.util.stream.Stream;

/**
 * What a method needs to know of a problem to say whether it can solve it.
 *
 * @param smooth there is no r(x)
 * @param stronglyConvex l2 is above 0 and there is no intercept
 * @param oneOutput regression or two classes; assumed until the data has been seen
 * @param penalizedByFeature there is a penalty that gives a certificate, and treats each feature
 *     alone
 */
public record ProblemTraits(
    boolean smooth, boolean stronglyConvex, boolean oneOutput, boolean penalizedByFeature) {

  public ProblemTraits(boolean smooth, boolean stronglyConvex, boolean oneOutput) {
    this(smooth, stronglyConvex, oneOutput, true);
  }

  /** What holds for every fit of the job, as far as the options tell. */
  public static ProblemTraits of(TrainingSpec spec, int outputs) {
    boolean smooth =
        !spec.bounded()
            && !spec.has(Options.PENALTY)
            && Stream.of(Options.L1, Options.GROUP_LASSO)
                .noneMatch(
                    option -> spec.find(option).filter(StrengthList::anyPositive).isPresent());
    boolean withL2 =
        spec.has(Options.L2)
            ? neverZero(spec, Options.L2)
            : spec.has(Options.C) || !spec.hasStrength();
    boolean penalized =
        withL2
            || neverZero(spec, Options.L1)
            || neverZero(spec, Options.GROUP_LASSO)
            || Double.isFinite(spec.upperBound() - spec.lowerBound());
    return new ProblemTraits(
        smooth,
        withL2 && !spec.get(Options.INTERCEPT),
        outputs == 1,
        penalized && !spec.has(Options.GROUPS) && !spec.has(Options.PENALTY));
  }

  private static boolean neverZero(TrainingSpec spec, Option<StrengthList> option) {
    return spec.find(option).filter(values -> !values.list().contains(0.0)).isPresent();
  }
}
