package io.dcatalyst.engine.prepare;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.common.problem.Penalty;
import io.dcatalyst.common.shard.FeatureIds;
import io.dcatalyst.common.shard.WeightLayout;
import io.dcatalyst.engine.plugin.Plugins;
import java.util.Arrays;
import java.util.Random;

/**
 * A plug-in's penalty on the ids in use. It may depend on a weight's position, so it is shown every
 * id, with zeros for the unused ones. As long as its prox leaves those at zero, which each call
 * checks, this is exactly the prox of the whole problem, and the certificate is the whole
 * problem's.
 */
final class SpreadPenalty implements Penalty {
  private static final double[] TRIAL_SIZES = {0, 1e-4, 1, 1e4};

  private final Penalty whole;
  private final FeatureIds columns;
  private final int outputs;

  /** All zeros between calls. */
  private final double[] spread;

  private SpreadPenalty(FeatureIds ids, Survey survey, TrainingSpec spec) {
    outputs = survey.outputs();
    long weights = (long) survey.features() * outputs;
    long heap = Runtime.getRuntime().maxMemory();
    if (weights > Math.min(1 << 30, 0.6 * (double) heap / Double.BYTES)) {
      throw new InputException(
          "--penalty: a plug-in sees a weight for every id up to the highest, which takes "
              + ((weights * Double.BYTES) >> 20)
              + " MB of a heap of "
              + (heap >> 20)
              + " MB; raise it with -Xmx in JAVA_OPTS, or renumber the features");
    }
    whole =
        Plugins.penaltyInPlace(
            spec.get(Options.PENALTY), new WeightLayout(survey.features(), outputs, false));
    columns = ids.shifted(-survey.indexBase());
    spread = new double[(int) weights];
  }

  static Penalty over(FeatureIds ids, Survey survey, TrainingSpec spec) {
    if (ids.size() < survey.features()) {
      return new SpreadPenalty(ids, survey, spec);
    }
    WeightLayout layout =
        new WeightLayout(survey.features(), survey.outputs(), spec.get(Options.INTERCEPT));
    return Plugins.penalty(spec.get(Options.PENALTY), layout);
  }

  /**
   * Whether the prox leaves unused ids at zero, by trials that are the same on every agent. One
   * that ties a weight to its neighbours or to a prior does not, and needs a place for every id.
   */
  static boolean sparesUnused(FeatureIds used, Survey survey, TrainingSpec spec) {
    SpreadPenalty penalty = new SpreadPenalty(used, survey, spec);
    Random random = new Random(0);
    double[] x = new double[used.size() * survey.outputs()];
    for (double size : TRIAL_SIZES) {
      for (double step : TRIAL_SIZES) {
        for (int centre = -1; centre <= 1; centre++) {
          for (int i = 0; i < x.length; i++) {
            x[i] = size * (centre + 2 * random.nextDouble() - 1);
          }
          if (!penalty.tryProx(x, step)) {
            return false;
          }
        }
      }
    }
    return true;
  }

  @Override
  public boolean isZero() {
    return false;
  }

  @Override
  public synchronized double value(double[] x) {
    scatter(x);
    double value = whole.value(spread);
    Arrays.fill(spread, 0);
    return value;
  }

  @Override
  public void prox(double[] x, double step) {
    if (!tryProx(x, step)) {
      throw new InputException(
          "--penalty: the plug-in gave a weight to an id that no row has, which it had not done in"
              + " trials; to fit every id, list them all in one row, with zeros");
    }
  }

  private synchronized boolean tryProx(double[] x, double step) {
    scatter(x);
    whole.prox(spread, step);
    for (int f = 0; f < columns.size(); f++) {
      int at = columns.id(f) * outputs;
      System.arraycopy(spread, at, x, f * outputs, outputs);
      Arrays.fill(spread, at, at + outputs, 0);
    }
    for (double weight : spread) {
      if (weight != 0) {
        return false;
      }
    }
    return true;
  }

  private void scatter(double[] x) {
    for (int f = 0; f < columns.size(); f++) {
      System.arraycopy(x, f * outputs, spread, columns.id(f) * outputs, outputs);
    }
  }

  @Override
  public void evenOut(double[] curvatures) {
    int n = columns.size() * outputs;
    Arrays.fill(curvatures, 0, n, Arrays.stream(curvatures, 0, n).max().orElse(1));
  }
}
