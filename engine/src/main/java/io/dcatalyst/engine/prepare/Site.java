package io.dcatalyst.engine.prepare;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.io.FileErrors;
import io.dcatalyst.common.kernel.Workers;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.common.problem.DataTerm;
import io.dcatalyst.common.problem.Loss;
import io.dcatalyst.common.problem.MultinomialLoss;
import io.dcatalyst.common.problem.Penalty;
import io.dcatalyst.common.problem.RowLoss;
import io.dcatalyst.common.problem.SeparateLosses;
import io.dcatalyst.common.shard.Design;
import io.dcatalyst.common.shard.FeatureIds;
import io.dcatalyst.common.shard.RowAttributes;
import io.dcatalyst.common.shard.Shard;
import io.dcatalyst.common.shard.WeightLayout;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.plugin.Plugins;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** One agent's rows as one job sees them: what all of the job's fits have in common. */
public final class Site {
  private final TrainingSpec spec;
  private final Shard shard;
  private final Survey survey;
  private final FeatureSpace space;
  private final Workers workers;
  private final LongConsumer work;
  private final WeightLayout layout;
  private final RowLoss loss;
  private final double[] targets;

  /** A row's offset for each of its scores, or none. */
  private final double[] offsets;

  private @Nullable Penalty pluginPenalty;

  /** For a job whose features are all the ids up to the highest. */
  public Site(TrainingSpec spec, Shard shard, Survey survey, Workers workers, LongConsumer work) {
    this(spec, shard, survey, FeatureSpace.common(JobFeatures.all(survey)), workers, work);
  }

  /**
   * The job's vectors have a place for each feature of the {@code space}, which includes the
   * shard's. {@code work} is told how many single-row gradients are computed.
   */
  public Site(
      TrainingSpec spec,
      Shard shard,
      Survey survey,
      FeatureSpace space,
      Workers workers,
      LongConsumer work) {
    this.spec = spec;
    this.space = space;
    this.shard = shard;
    this.survey = survey;
    this.workers = workers;
    this.work = work;
    layout = new WeightLayout(ids().size(), survey.outputs(), spec.get(Options.INTERCEPT));
    loss =
        layout.outputs() > 1 && spec.multinomial()
            ? new MultinomialLoss(layout.outputs())
            : new SeparateLosses(Plugins.loss(spec), layout.outputs());
    targets = new double[shard.rows()];
    Arrays.setAll(targets, row -> target(shard.label(row) + 0.0, survey.labels()));

    double[] byRow = shard.attributes().offsets().orElse(new double[0]);
    offsets = new double[Math.multiplyExact(byRow.length, layout.outputs())];
    Arrays.setAll(offsets, i -> byRow[i / layout.outputs()]);
    requireWithinRange(Plugins.loss(spec));
  }

  /** The same rows for a method whose vectors have all agents' features. It may take rounds. */
  public Site withCommonFeatures(Collectives collectives, Memory memory) {
    FeatureIds all = JobFeatures.agree(spec, shard, survey, collectives, memory);
    return new Site(spec, shard, survey, FeatureSpace.common(all), workers, work);
  }

  private void requireWithinRange(Loss rowLoss) {
    String subject = "--loss " + spec.get(Options.LOSS);
    if (!rowLoss.takesNegativeTargets() && Arrays.stream(targets).anyMatch(target -> target < 0)) {
      throw new InputException(subject + " needs labels of 0 or more, but one is negative");
    }
    if (Arrays.stream(offsets).anyMatch(offset -> Double.isInfinite(rowLoss.mean(offset)))) {
      throw new InputException(
          subject
              + " adds --offset to the logarithm of the mean, which overflows; give the logarithm of an exposure");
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

  /** As the user wrote them: one for each feature of the {@link #layout}. */
  public FeatureIds ids() {
    return space.ids();
  }

  public FeatureSpace space() {
    return space;
  }

  /** The length of the longest of the agents' models. */
  public long longestModel() {
    int features = space.overlap().isPresent() ? survey.usage().most() : layout.features();
    return new WeightLayout(features, layout.outputs(), layout.intercept()).dimension();
  }

  public WeightLayout layout() {
    return layout;
  }

  /** A column as the user knows it: by its name, if it is a table's, and otherwise by its id. */
  public String featureName(int column, List<String> names) {
    int id = ids().id(column);
    return names.isEmpty() ? Integer.toString(id) : FileErrors.quote(names.get(id - 1));
  }

  /** This agent's. */
  public int rows() {
    return targets.length;
  }

  public RowAttributes attributes() {
    return shard.attributes();
  }

  /** The position of a row's label among the survey's; 0 in regression. */
  public int classOf(int row) {
    return switch (survey.labels().length) {
      case 0 -> 0;
      case 2 -> targets[row] > 0 ? 0 : 1;
      default -> (int) targets[row];
    };
  }

  /** That of {@code --penalty}. All fits share it, since it may hold a place for every id. */
  synchronized Penalty pluginPenalty() {
    if (pluginPenalty == null) {
      pluginPenalty = SpreadPenalty.over(ids(), survey, spec);
    }
    return pluginPenalty;
  }

  double squaredTargets() {
    return Arrays.stream(targets).map(target -> target * target).sum();
  }

  /** The features alone, unscaled and with one output. */
  Design features() {
    return new Design(shard, ids(), new WeightLayout(layout.features(), 1, false), null, workers);
  }

  /** {@code rows} counts those of all agents that take part. */
  DataTerm term(double[] weights, double @Nullable [] scales, long rows) {
    return new DataTerm(
        new Design(shard, ids(), layout, scales, workers),
        loss,
        targets,
        weights,
        (double) survey.rowsByAgent().length / (double) rows,
        work,
        offsets);
  }
}
