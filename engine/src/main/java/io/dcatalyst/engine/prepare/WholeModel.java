package io.dcatalyst.engine.prepare;

import io.dcatalyst.common.model.SparseWeights;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.common.shard.FeatureIds;
import io.dcatalyst.common.shard.WeightLayout;
import io.dcatalyst.engine.host.Progress;

/**
 * Adds the ids that no row has to a model that was fitted without them. The best weight for each is
 * the one nearest to zero within the bounds. Its penalty is a constant that is never negative, so a
 * relative gap that was certified without it holds with it too.
 */
public final class WholeModel {
  private final WeightLayout layout;
  private final FeatureIds columns;
  private final double rest;
  private final double restPenalty;

  /** {@code fitted} has every id that some agent uses. */
  public WholeModel(TrainingSpec spec, Survey survey, FeatureIds fitted, Strengths strengths) {
    layout = new WeightLayout(survey.features(), survey.outputs(), spec.get(Options.INTERCEPT));
    columns = fitted.shifted(-survey.indexBase());
    rest = Math.max(spec.lowerBound(), Math.min(spec.upperBound(), 0)) + 0.0;
    double unused = (double) (layout.features() - columns.size()) * layout.outputs();
    restPenalty = unused * Math.abs(rest) * (strengths.l2() / 2 * Math.abs(rest) + strengths.l1());
  }

  /** From a row for each fitted id and then the intercept's, on the user's scale. */
  public SparseWeights weights(double[] fitted) {
    return new SparseWeights(layout, columns, fitted, rest).trimmed();
  }

  public double objective(double fitted) {
    return fitted + restPenalty;
  }

  public Progress progress(Progress fitted) {
    return new Progress(
        fitted.iteration(),
        fitted.rounds(),
        fitted.bytesSent(),
        fitted.rowGradients(),
        fitted.seconds(),
        objective(fitted.objective()),
        fitted.gap());
  }
}
