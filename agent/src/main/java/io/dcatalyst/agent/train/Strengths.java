package io.dcatalyst.agent.train;

import com.google.common.collect.Iterables;
import io.dcatalyst.common.settings.Option;
import io.dcatalyst.common.settings.Settings;
import io.dcatalyst.common.settings.Values;
import java.util.Optional;

/** The factors on the penalties in one fit. */
public record Strengths(double l2, double l1, double groupLasso) {
  /** For settings that give at most one value of each. */
  public static Strengths of(Settings settings, long rows) {
    double fallback = needsDefault(settings) ? l2ForC(1, rows) : 0;
    return new Strengths(
        only(settings, Settings.C)
            .map(c -> l2ForC(c, rows))
            .or(() -> only(settings, Settings.L2_VALUES))
            .orElse(fallback),
        only(settings, Settings.L1_VALUES).orElse(0.0),
        only(settings, Settings.GROUP_LASSO).orElse(0.0));
  }

  /** Whether no strength is given, so that l2 is ours to choose. */
  public static boolean needsDefault(Settings settings) {
    return Settings.STRENGTHS.stream().noneMatch(settings::has);
  }

  public static double l2ForC(double c, long rows) {
    return 1 / (c * (double) rows);
  }

  private static Optional<Double> only(Settings settings, Option<Values> option) {
    return settings.find(option).map(values -> Iterables.getOnlyElement(values.list()));
  }
}
