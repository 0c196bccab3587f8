package io.dcatalyst.engine.prepare;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.kernel.Workers;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.common.problem.DataTerm;
import io.dcatalyst.common.problem.MultinomialLoss;
import io.dcatalyst.common.problem.RowLoss;
import io.dcatalyst.common.problem.SeparateLosses;
import io.dcatalyst.common.shard.Design;
import io.dcatalyst.common.shard.Shard;
import io.dcatalyst.common.shard.WeightLayout;
import io.dcatalyst.engine.plugin.Plugins;
import java.util.Arrays;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** One agent's rows as one job sees them: what all of the job's fits have in common. */
public final class Site {
  /** No method gets by with fewer copies of the model than this. */
  private static final int LEAST_VECTORS = 24;

  private final TrainingSpec spec;
  private final Shard shard;
  private final Survey survey;
  private final Workers workers;
  private final LongConsumer work;
  private final WeightLayout layout;
  private final RowLoss loss;
  private final double[] targets;

  /** {@code work} is told how many single-row gradients are computed. */
  public Site(TrainingSpec spec, Shard shard, Survey survey, Workers workers, LongConsumer work) {
    this.spec = spec;
    this.shard = shard;
    this.survey = survey;
    this.workers = workers;
    this.work = work;
    layout = new WeightLayout(survey.features(), survey.outputs(), spec.get(Options.INTERCEPT));
    checkFits(layout);
    loss =
        layout.outputs() > 1 && spec.multinomial()
            ? new MultinomialLoss(layout.outputs())
            : new SeparateLosses(Plugins.loss(spec), layout.outputs());
    targets = new double[shard.rows()];
    Arrays.setAll(targets, row -> target(shard.label(row) + 0.0, survey.labels()));
  }

  private static void checkFits(WeightLayout layout) {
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

  private static double target(double label, double[] labels) {
    return switch (labels.length) {
      case 0 -> label;
      case 2 -> label == labels[0] ? 1 : -1;
      default -> Arrays.binarySearch(labels, label);
    };
  }

  public TrainingSpec spec() {
    return spec;
  }

  public Survey survey() {
    return survey;
  }

  public WeightLayout layout() {
    return layout;
  }

  /** This agent's. */
  public int rows() {
    return targets.length;
  }

  /** The position of a row's label among the survey's; 0 in regression. */
  public int classOf(int row) {
    return switch (survey.labels().length) {
      case 0 -> 0;
      case 2 -> targets[row] > 0 ? 0 : 1;
      default -> (int) targets[row];
    };
  }

  /** The features alone, unscaled and with one output. */
  Design features() {
    return new Design(
        shard, survey.indexBase(), new WeightLayout(layout.features(), 1, false), null, workers);
  }

  /** {@code rows} counts those of all agents that take part. */
  DataTerm term(double[] weights, double @Nullable [] scales, long rows) {
    return new DataTerm(
        new Design(shard, survey.indexBase(), layout, scales, workers),
        loss,
        targets,
        weights,
        (double) survey.rowsByAgent().length / (double) rows,
        work);
  }
}
