package io.dcatalyst.engine;

import com.google.common.primitives.Doubles;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.shard.FeatureIds;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.collective.FeatureRows;
import io.dcatalyst.engine.fit.Fit;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.prepare.Site;
import io.dcatalyst.engine.prepare.TrainingSet;
import io.dcatalyst.engine.solver.Algorithm;
import io.dcatalyst.engine.solver.SolverContext;
import io.dcatalyst.engine.solver.auto.Auto;
import io.dcatalyst.engine.solver.workingset.WorkingSet;
import java.util.Arrays;

/**
 * A lasso that all but interpolates its rows is nearly a linear program: splitting finds the
 * features, and then creeps. If those are few, {@code auto} goes on from there with exact steps on
 * working sets.
 */
final class Crossover {
  static final Algorithm METHOD = new Auto();

  /** Outer iterations of splitting: about 500 sums, where most lassos need under 200. */
  private static final int PATIENCE = 22;

  /** From then on every agent holds vectors of all features in use. */
  private static final int MOST_WEIGHTS = 1 << 18;

  /** With less of the budget left, there is no point in beginning anew. */
  private static final int LEAST_SUMS = 50;

  private static final String START = "start";

  private final Site site;
  private final Collectives collectives;
  private final Memory memory;

  Crossover(Site site, Collectives collectives, Memory memory) {
    this.site = site;
    this.collectives = collectives;
    this.memory = memory;
  }

  boolean taken() {
    return start().length > 0;
  }

  /** On the user's scale, in the features of {@link #site()}; empty unless taken. */
  double[] start() {
    return memory.find(START).orElse(new double[0]);
  }

  /** The same rows, with the features of all agents. */
  Site site() {
    return site.withCommonFeatures(collectives, memory);
  }

  /** Runs the fit for as long as that takes to tell. */
  boolean takesOver(Fit fit, SolverContext context, TrainingSet sample, Runnable safePoint) {
    if (applies(context) && fit.outlasts(PATIENCE, safePoint)) {
      memory.once(START, () -> startFrom(sample.toUserScale(fit.x())));
    }
    return taken();
  }

  private boolean applies(SolverContext context) {
    int features = site.space().used();
    int outputs = site.layout().outputs();
    return context.overlap().isPresent()
        && site.spec().get(Options.ALGORITHM).equals(METHOD.name())
        && site.spec().get(Options.SET).values().isEmpty()
        && (long) features * outputs <= MOST_WEIGHTS
        && WorkingSet.suits(context.problem().penalty(), features, context.rows());
  }

  private double[] startFrom(double[] own) {
    long left = site.spec().get(Options.MAX_ROUNDS) - collectives.rounds();
    if (left < (long) LEAST_SUMS * collectives.sumRounds()) {
      return new double[0];
    }
    int outputs = site.layout().outputs();
    FeatureRows model = site.space().whole(collectives, own, outputs);
    boolean few = WorkingSet.staysNarrow(model.nonzero().ids().size(), outputs);
    if (!few || !Arrays.stream(model.numbers()).allMatch(Double::isFinite)) {
      return new double[0];
    }
    FeatureIds all = site().ids();
    return Doubles.concat(
        model.only(all).numbers(), Arrays.copyOfRange(own, site.layout().penalized(), own.length));
  }
}
