package io.dcatalyst.engine.prepare;

import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.common.problem.DataTerm;
import io.dcatalyst.common.problem.MultinomialLoss;
import io.dcatalyst.common.problem.Problem;
import io.dcatalyst.common.shard.WeightLayout;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.solver.Diagnostics;
import io.dcatalyst.engine.solver.SolverContext;
import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * The rows that a fit trains on, all or all but a fold, weighted and scaled by statistics of those
 * rows alone. Solvers work on the scaled features; this converts to and from the user's scale.
 */
public final class TrainingSet {
  private final Site site;
  private final long rows;
  private final double[] classWeights;

  /** Empty without {@code --standardize}. */
  private final double[] scales;

  private final DataTerm data;

  private TrainingSet(
      Site site, IntPredicate included, long rows, Collectives collectives, Memory memory) {
    this.site = site;
    this.rows = rows;
    SampleStatistics statistics = SampleStatistics.agree(site, included, rows, collectives, memory);
    classWeights = statistics.classWeights();
    scales = statistics.scales();
    data = term(included);
  }

  public static TrainingSet whole(Site site, Collectives collectives, Memory memory) {
    return new TrainingSet(site, row -> true, site.survey().rows(), collectives, memory);
  }

  /** {@code rows} counts the included ones of all agents. */
  public static TrainingSet of(
      Site site, IntPredicate included, long rows, Collectives collectives, Memory memory) {
    return new TrainingSet(site, included, rows, collectives, memory);
  }

  /** The loss on any of the site's rows, with this sample's weights and scales. */
  public DataTerm term(IntPredicate included) {
    double[] weights = new double[site.rows()];
    Arrays.setAll(
        weights,
        row ->
            included.test(row)
                ? classWeights[site.classOf(row)] * site.attributes().weight(row)
                : 0);
    return site.term(weights, scales.length == 0 ? null : scales, rows);
  }

  public long rows() {
    return rows;
  }

  public double[] classWeights() {
    return classWeights;
  }

  public Problem problem(Strengths strengths) {
    return new Problem(data, strengths.l2(), Penalties.of(site, strengths, scales));
  }

  /** {@code start} is on the user's scale, and is moved inside any constraint. */
  public SolverContext context(
      Strengths strengths,
      double[] start,
      TrainingSpec spec,
      Collectives collectives,
      Memory memory,
      Diagnostics diagnostics) {
    Problem problem = problem(strengths);
    WeightLayout layout = site.layout();
    double[] x = start.clone();
    for (int i = 0; scales.length > 0 && i < layout.penalized(); i++) {
      x[i] /= scales[i / layout.outputs()];
    }
    problem.penalty().prox(x, 0);
    return new SolverContext(
        problem,
        x,
        rows,
        site.survey().entries(),
        spec,
        collectives,
        memory,
        diagnostics,
        site.space().overlap());
  }

  public double[] toUserScale(double[] x) {
    WeightLayout layout = site.layout();
    double lowest = site.spec().lowerBound();
    double highest = site.spec().upperBound();
    double[] w = x.clone();
    for (int i = 0; scales.length > 0 && i < layout.penalized(); i++) {
      // Scaling there and back may leave a weight a last digit beside its bound.
      double scale = scales[i / layout.outputs()];
      if (x[i] <= lowest / scale) {
        w[i] = lowest;
      } else if (x[i] >= highest / scale) {
        w[i] = highest;
      } else {
        w[i] = Math.max(lowest, Math.min(highest, x[i] * scale));
      }
    }
    if (data.loss() instanceof MultinomialLoss) {
      // A number added to every class's intercept changes nothing, so solvers may leave any there.
      double mean = 0;
      for (int i = layout.penalized(); i < w.length; i++) {
        mean += w[i] / layout.outputs();
      }
      for (int i = layout.penalized(); i < w.length; i++) {
        w[i] -= mean;
      }
    }
    return w;
  }
}
