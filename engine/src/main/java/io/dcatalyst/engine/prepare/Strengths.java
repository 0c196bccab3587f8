package io.dcatalyst.engine.prepare;

import io.dcatalyst.common.options.Options;

import com.google.common.collect.Iterables;
import io.dcatalyst.common.options.Option;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.common.options.StrengthList;
import java.util.Optional;

/** The factors on the penalties in one fit. */
public record Strengths(double l2, double l1, double groupLasso) {
  /** For settings that give at most one value of each. */
  public static Strengths of(TrainingSpec spec, long rows) {
    double fallback = needsDefault(spec) ? l2ForC(1, rows) : 0;
    return new Strengths(
        only(spec, Options.C)
            .map(c -> l2ForC(c, rows))
            .or(() -> only(spec, Options.L2))
            .orElse(fallback),
        only(spec, Options.L1).orElse(0.0),
        only(spec, Options.GROUP_LASSO).orElse(0.0));
  }

  /** Whether no strength is given, so that l2 is ours to choose. */
  public static boolean needsDefault(TrainingSpec spec) {
    return Options.STRENGTHS.stream().noneMatch(spec::has);
  }

  public static double l2ForC(double c, long rows) {
    return 1 / (c * (double) rows);
  }

  private static Optional<Double> only(TrainingSpec spec, Option<StrengthList> option) {
    return spec.find(option).map(StrengthList::only);
  }
}
