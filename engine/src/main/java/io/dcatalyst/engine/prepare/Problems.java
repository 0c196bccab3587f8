package io.dcatalyst.engine.prepare;

import io.dcatalyst.common.options.Options;

import static com.google.common.base.Preconditions.checkArgument;

import io.dcatalyst.engine.plugin.Plugins;
import io.dcatalyst.engine.solver.ProblemTraits;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.kernel.Workers;
import io.dcatalyst.common.problem.Loss;
import io.dcatalyst.common.problem.Losses;
import io.dcatalyst.common.problem.Problem;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.common.options.StrengthList;
import io.dcatalyst.common.shard.WeightLayout;
import io.dcatalyst.common.shard.Shard;
import java.util.Arrays;
import java.util.function.LongConsumer;
import java.util.stream.Stream;

/** What the settings say of the problem. */
public final class Problems {
  /** No method gets by with fewer copies of the model than this. */
  private static final int LEAST_VECTORS = 24;

  private Problems() {}

  /** One agent's problem, for settings that need no rounds; others go through {@link TrainingSet}. */
  public static Problem build(
      TrainingSpec spec, Shard shard, Survey survey, Workers workers, LongConsumer work) {
    checkArgument(
        Stream.of(Options.CLASS_WEIGHT, Options.STANDARDIZE).noneMatch(spec::has),
        "weights and scales need a Sample");
    Site site = new Site(spec, shard, survey, workers, work);
    Strengths strengths = Strengths.of(spec, survey.rows());
    double[] weights = new double[shard.rows()];
    Arrays.fill(weights, 1);
    return new Problem(
        site.term(weights, null, survey.rows()),
        strengths.l2(),
        Penalties.of(site, strengths, new double[0]));
  }

  /** A built-in loss, or a plug-in's. */
  public static Loss loss(TrainingSpec spec) {
    String name = spec.get(Options.LOSS);
    return Losses.NAMES.contains(name) ? Losses.of(spec) : Plugins.loss(name);
  }

  /** What holds for every fit of the job, as far as the settings tell. */
  public static ProblemTraits traits(TrainingSpec spec, int outputs) {
    boolean smooth =
        !spec.bounded()
            && !spec.has(Options.PENALTY)
            && Stream.of(Options.L1, Options.GROUP_LASSO)
                .noneMatch(option -> spec.find(option).filter(StrengthList::anyPositive).isPresent());
    boolean withL2 =
        spec
            .find(Options.L2)
            .map(values -> !values.list().contains(0.0))
            .orElse(spec.has(Options.C) || Strengths.needsDefault(spec));
    return new ProblemTraits(smooth, withL2 && !spec.get(Options.INTERCEPT), outputs == 1);
  }

  static void checkFits(WeightLayout layout) {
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
