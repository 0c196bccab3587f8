package io.dcatalyst.engine.prepare;

import io.dcatalyst.common.options.Option;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.StrengthList;
import io.dcatalyst.common.options.TrainingSpec;
import java.util.Optional;

/** The factors on the penalties in one fit. */
public record Strengths(double l2, double l1, double groupLasso) {
  /** For settings that give at most one value of each. */
  public static Strengths of(TrainingSpec spec, long rows) {
    double fallback = spec.hasStrength() ? 0 : l2ForC(1, rows);
    return new Strengths(
        only(spec, Options.C)
            .map(c -> l2ForC(c, rows))
            .or(() -> only(spec, Options.L2))
            .orElse(fallback),
        only(spec, Options.L1).orElse(0.0),
        only(spec, Options.GROUP_LASSO).orElse(0.0));
  }

  public static double l2ForC(double c, long rows) {
    return 1 / (c * (double) rows);
  }

  private static Optional<Double> only(TrainingSpec spec, Option<StrengthList> option) {
    return spec.find(option).map(StrengthList::only);
  }
}
