package io.dcatalyst.agent.train;

import io.dcatalyst.agent.solver.Traits;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.kernel.Workers;
import io.dcatalyst.common.problem.DataTerm;
import io.dcatalyst.common.problem.L1Box;
import io.dcatalyst.common.problem.LogisticLoss;
import io.dcatalyst.common.problem.Loss;
import io.dcatalyst.common.problem.Losses;
import io.dcatalyst.common.problem.MultinomialLoss;
import io.dcatalyst.common.problem.Problem;
import io.dcatalyst.common.problem.RowLoss;
import io.dcatalyst.common.problem.SeparateLosses;
import io.dcatalyst.common.settings.Settings;
import io.dcatalyst.common.shard.Design;
import io.dcatalyst.common.shard.Layout;
import io.dcatalyst.common.shard.Shard;
import java.util.Arrays;
import java.util.function.LongConsumer;

/** Turns settings and rows into one agent's problem. */
public final class Problems {
  /** No method gets by with fewer copies of the model than this. */
  private static final int LEAST_VECTORS = 24;

  private Problems() {}

  public static Problem build(
      Settings settings, Shard shard, Survey survey, Workers workers, LongConsumer work) {
    Layout layout =
        new Layout(survey.features(), survey.outputs(), settings.get(Settings.INTERCEPT));
    checkFits(layout);
    Loss loss = Losses.of(settings);
    RowLoss rowLoss =
        layout.outputs() > 1 && loss instanceof LogisticLoss
            ? new MultinomialLoss(layout.outputs())
            : new SeparateLosses(loss, layout.outputs());
    double[] weights = new double[shard.rows()];
    Arrays.fill(weights, 1);
    DataTerm data =
        new DataTerm(
            new Design(shard, survey.indexBase(), layout, null, workers),
            rowLoss,
            targets(shard, survey.labels()),
            weights,
            (double) survey.rowsByAgent().length / (double) survey.rows(),
            work);
    return new Problem(
        data, l2(settings, survey.rows()), L1Box.lasso(layout.penalized(), l1(settings)));
  }

  static double l1(Settings settings) {
    return settings.find(Settings.L1).orElse(0.0);
  }

  private static double l2(Settings settings, long rows) {
    return settings
        .find(Settings.L2)
        .orElse(settings.find(Settings.L1).isPresent() ? 0 : 1.0 / (double) rows);
  }

  /** As far as the settings tell. */
  public static Traits traits(Settings settings, int outputs) {
    return new Traits(
        l1(settings) == 0, l2(settings, 1) > 0 && !settings.get(Settings.INTERCEPT), outputs == 1);
  }

  private static double[] targets(Shard shard, double[] labels) {
    double[] targets = new double[shard.rows()];
    for (int row = 0; row < targets.length; row++) {
      double label = shard.label(row) + 0.0;
      targets[row] =
          switch (labels.length) {
            case 0 -> label;
            case 2 -> label == labels[0] ? 1 : -1;
            default -> Arrays.binarySearch(labels, label);
          };
    }
    return targets;
  }

  private static void checkFits(Layout layout) {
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
