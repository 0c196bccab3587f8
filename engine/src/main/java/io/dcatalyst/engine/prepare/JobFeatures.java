package io.dcatalyst.engine.prepare;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.common.shard.FeatureIds;
import io.dcatalyst.common.shard.Shard;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.host.Disclosure;
import io.dcatalyst.engine.host.Memory;
import java.util.Optional;

/** Chooses the ids that have a place in a method's vectors. */
public final class JobFeatures {
  /** From this share of ids in use, leaving the others out gains too little. */
  private static final double NEARLY_ALL = 0.75;

  /** No such method gets by with fewer copies of the model than this. */
  private static final int LEAST_VECTORS = 24;

  private static final int MOST_WEIGHTS = 1 << 30;

  private JobFeatures() {}

  /** For a method that holds this agent's own features alone. */
  public static FeatureSpace own(
      Shard shard, Survey survey, Collectives collectives, Memory memory) {
    checkFits(survey.usage().most(), survey);
    return new FeatureSpace(
        shard.ids(), Optional.of(collectives.overlap(shard.ids(), memory.scope("overlap"))));
  }

  /** Those that some agent uses. It takes rounds only if they are many, and leave many unused. */
  public static FeatureIds agree(
      TrainingSpec spec, Shard shard, Survey survey, Collectives collectives, Memory memory) {
    FeatureUsage usage = survey.usage();
    if (!usage.known() || usage.most() >= NEARLY_ALL * survey.features()) {
      return all(survey);
    }
    FeatureIds used = usage.all().orElseGet(() -> unite(shard, collectives, memory));
    if (used.size() >= NEARLY_ALL * survey.features()
        || (spec.has(Options.PENALTY) && !SpreadPenalty.sparesUnused(used, survey, spec))) {
      return all(survey);
    }
    checkFits(used.size(), survey);
    return used;
  }

  private static FeatureIds unite(Shard shard, Collectives collectives, Memory memory) {
    return FeatureIds.unpack(
        memory.once(
            "features",
            () -> collectives.union(Disclosure.FEATURES, shard.ids(), Integer.MAX_VALUE).packed()));
  }

  /** Every id from the index base to the highest. */
  static FeatureIds all(Survey survey) {
    checkFits(survey.features(), survey);
    return FeatureIds.range(survey.indexBase(), survey.features());
  }

  private static void checkFits(int features, Survey survey) {
    long weights = (features + 1L) * survey.outputs();
    long needed = weights * Double.BYTES * LEAST_VECTORS;
    long heap = Runtime.getRuntime().maxMemory();
    if (weights > MOST_WEIGHTS) {
      throw new InputException(
          "the method would hold " + weights + " weights, and the limit is " + MOST_WEIGHTS);
    }
    if (needed > heap) {
      throw new InputException(
          "a model of "
              + features
              + " features needs at least "
              + (needed >> 20)
              + " MB on each agent, but the heap is "
              + (heap >> 20)
              + " MB; raise it with -Xmx in JAVA_OPTS");
    }
  }
}
