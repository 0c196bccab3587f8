package io.dcatalyst.engine.solver;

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
 */
public record ProblemTraits(boolean smooth, boolean stronglyConvex, boolean oneOutput) {
  /** What holds for every fit of the job, as far as the options tell. */
  public static ProblemTraits of(TrainingSpec spec, int outputs) {
    boolean smooth =
        !spec.bounded()
            && !spec.has(Options.PENALTY)
            && Stream.of(Options.L1, Options.GROUP_LASSO)
                .noneMatch(
                    option -> spec.find(option).filter(StrengthList::anyPositive).isPresent());
    boolean withL2 =
        spec.find(Options.L2)
            .map(values -> !values.list().contains(0.0))
            .orElse(spec.has(Options.C) || !spec.hasStrength());
    return new ProblemTraits(smooth, withL2 && !spec.get(Options.INTERCEPT), outputs == 1);
  }
}
