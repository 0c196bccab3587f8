package io.dcatalyst.agent.train;

import static com.google.common.base.Preconditions.checkArgument;

import io.dcatalyst.agent.plugin.Plugins;
import io.dcatalyst.agent.solver.Traits;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.kernel.Workers;
import io.dcatalyst.common.problem.Loss;
import io.dcatalyst.common.problem.Losses;
import io.dcatalyst.common.problem.Problem;
import io.dcatalyst.common.settings.Settings;
import io.dcatalyst.common.settings.Values;
import io.dcatalyst.common.shard.Layout;
import io.dcatalyst.common.shard.Shard;
import java.util.Arrays;
import java.util.function.LongConsumer;
import java.util.stream.Stream;

/** What the settings say of the problem. */
public final class Problems {
  /** No method gets by with fewer copies of the model than this. */
  private static final int LEAST_VECTORS = 24;

  private Problems() {}

  /** One agent's problem, for settings that need no rounds; others go through {@link Sample}. */
  public static Problem build(
      Settings settings, Shard shard, Survey survey, Workers workers, LongConsumer work) {
    checkArgument(
        Stream.of(Settings.CLASS_WEIGHT, Settings.STANDARDIZE).noneMatch(settings::has),
        "weights and scales need a Sample");
    Site site = new Site(settings, shard, survey, workers, work);
    Strengths strengths = Strengths.of(settings, survey.rows());
    double[] weights = new double[shard.rows()];
    Arrays.fill(weights, 1);
    return new Problem(
        site.term(weights, null, survey.rows()),
        strengths.l2(),
        Penalties.of(site, strengths, new double[0]));
  }

  /** A built-in loss, or a plug-in's. */
  public static Loss loss(Settings settings) {
    String name = settings.get(Settings.LOSS);
    return Losses.NAMES.contains(name) ? Losses.of(settings) : Plugins.loss(name);
  }

  /** What holds for every fit of the job, as far as the settings tell. */
  public static Traits traits(Settings settings, int outputs) {
    boolean smooth =
        !settings.bounded()
            && !settings.has(Settings.PENALTY)
            && Stream.of(Settings.L1_VALUES, Settings.GROUP_LASSO)
                .noneMatch(option -> settings.find(option).filter(Values::anyPositive).isPresent());
    boolean withL2 =
        settings
            .find(Settings.L2_VALUES)
            .map(values -> !values.list().contains(0.0))
            .orElse(settings.has(Settings.C) || Strengths.needsDefault(settings));
    return new Traits(smooth, withL2 && !settings.get(Settings.INTERCEPT), outputs == 1);
  }

  static void checkFits(Layout layout) {
    long weights = (layout.features() + 1L) * layout.outputs();
    if (weights > 1 << 30) {
      throw new InputException(
          "the model would have "
              + weights
              + " weights, and the limit is "
              + (1 << 30)
              + "; renumber or hash the features into a smaller range");
    }
    long needed = weights * Double.BYTES * LEAST_VECTORS;
    long heap = Runtime.getRuntime().maxMemory();
    if (needed > heap) {
      throw new InputException(
          "a model of "
              + layout.features()
              + " features needs at least "
              + (needed >> 20)
              + " MB on each agent, but the heap is "
              + (heap >> 20)
              + " MB; raise it with -Xmx in JAVA_OPTS, or renumber the features into a smaller"
              + " range");
    }
  }
}
