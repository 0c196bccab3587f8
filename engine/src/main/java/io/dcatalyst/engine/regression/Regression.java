package io.dcatalyst.engine.regression;

import com.google.common.primitives.Doubles;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.frame.ColumnMessages;
import io.dcatalyst.common.kernel.Workers;
import io.dcatalyst.common.model.SparseWeights;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.regression.Estimates;
import io.dcatalyst.common.regression.Family;
import io.dcatalyst.common.regression.Study;
import io.dcatalyst.common.shard.Design;
import io.dcatalyst.common.shard.WeightLayout;
import io.dcatalyst.engine.certificate.Certificate;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.fit.Fit;
import io.dcatalyst.engine.fit.Trace;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.host.Outcome.Status;
import io.dcatalyst.engine.prepare.Strengths;
import io.dcatalyst.engine.solver.Diagnostics;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** One agent's fit of a study by Newton's method, and what there is to say about it. */
public final class Regression {
  private final Study study;
  private final ModelFrame frame;
  private final Collectives collectives;
  private final Diagnostics diagnostics;

  /** In the weights, a term that has no estimate has 0, or its last value if it runs away. */
  public record Result(
      Status status, SparseWeights weights, double objective, double gap, Estimates estimates) {}

  public Regression(
      Study study, ModelFrame frame, Collectives collectives, Diagnostics diagnostics) {
    this.study = study;
    this.frame = frame;
    this.collectives = collectives;
    this.diagnostics = diagnostics;
  }

  public Result run(Workers workers, Memory memory, Trace trace, Runnable safePoint) {
    if (!study.penalized()) {
      requireEnoughRows();
    }
    WeightLayout layout =
        new WeightLayout(frame.encoding().features().size(), 1, frame.intercept());
    Design design = new Design(frame.rows().shard(), 1, layout, null, workers);
    SiteProblem problem =
        SiteProblem.of(study.family(), frame.rows(), design, frame.counted(), penalty(), memory);
    Newton newton =
        new Newton(problem, collectives, memory.scope("newton"), trace::countRowGradients);
    DecrementRule rule =
        new DecrementRule(
            newton, problem, frame.census().rows(), collectives, memory.scope("rule"));
    Fit.Result fit =
        new Fit(
                new Fit.Subject(
                    newton, () -> rule, new double[layout.columns()], rule::uncertified),
                study.spec(),
                collectives,
                diagnostics,
                memory.scope("fit"),
                trace)
            .run(safePoint);

    noteAliased(problem.basis());
    if (fit.status() == Status.CONVERGED) {
      Estimates estimates =
          study.penalized()
              ? Inference.estimatesOnly(problem, newton)
              : Inference.of(problem, newton, study.spec().get(Options.ROBUST), collectives);
      return result(fit.status(), layout, fit.certificate(), annotated(estimates, newton));
    }
    double[] coefficients = Inference.coefficients(problem.basis(), newton);
    int[] runaway = rule.separated() ? newton.runawayColumns() : new int[0];
    if (rule.separated()) {
      Arrays.stream(runaway).forEach(column -> coefficients[column] = Double.NaN);
      noteSeparation(runaway);
    } else {
      diagnostics.note("The fit has not converged, so there are no standard errors.");
    }
    return result(
        rule.separated() ? Status.DIVERGED : Status.OUT_OF_BUDGET,
        layout,
        rule.uncertified(),
        new Estimates(coefficients, new double[0], Map.of(), runaway));
  }

  private static Result result(
      Status status, WeightLayout layout, Certificate end, Estimates estimates) {
    double[] weights = end.w().clone();
    Doubles.rotate(weights, layout.intercept() ? -1 : 0);
    return new Result(
        status, SparseWeights.of(layout, weights), end.objective(), end.gap(), estimates);
  }

  /** The strengths are per row, and the loss here is a sum. */
  private Optional<ProximalStep> penalty() {
    if (!study.penalized()) {
      return Optional.empty();
    }
    long rows = frame.census().rows();
    Strengths strengths = Strengths.of(study.spec(), rows);
    return Optional.of(
        new ProximalStep(
            (double) rows * strengths.l1(),
            (double) rows * strengths.l2(),
            frame.intercept() ? 1 : 0));
  }

  private void requireEnoughRows() {
    int terms = frame.terms().size();
    long rows = frame.counted();
    if (terms > rows) {
      throw new InputException(
          "there are more terms than rows: the formula makes "
              + terms
              + ", and all sites together have "
              + rows
              + " that are complete"
              + (rows < frame.census().rows() ? " and have a weight" : "")
              + ". Take terms out, or add a penalty with --l2");
    }
  }

  private String names(int[] columns) {
    List<String> terms = frame.terms();
    return ColumnMessages.list(Arrays.stream(columns).mapToObj(terms::get).toList());
  }

  private void noteAliased(Basis basis) {
    int[] aliased = IntStream.range(0, basis.size()).filter(basis::isAliased).toArray();
    if (aliased.length > 0) {
      diagnostics.note(
          "There is no estimate for "
              + names(aliased)
              + ": in the rows used, such an aliased term is always 0 or repeats earlier terms"
              + (study.formula().isSurvival()
                  ? ", or is constant within each site and stratum."
                  : "."));
    }
  }

  private void noteSeparation(int[] runaway) {
    diagnostics.note(
        "Separation: there is no finite estimate for "
            + names(runaway)
            + ". The likelihood keeps rising as "
            + (runaway.length == 1 ? "it runs" : "they run")
            + " away, because "
            + (study.family().kind() == Family.Kind.BINOMIAL
                ? "the outcome of some rows is predicted perfectly"
                : study.formula().isSurvival()
                    ? "some rows have no events, or have theirs before all others"
                    : "some group of rows has only zeros")
            + ". Merge rare levels, take terms out, or add a penalty with --l2.");
  }

  private Estimates annotated(Estimates estimates, Newton newton) {
    Map<String, Double> statistics = new LinkedHashMap<>(estimates.statistics());
    long weightless = frame.census().rows() - frame.counted();
    if (weightless > 0) {
      diagnostics.note(
          "Rows with no weight count for nothing, not even degrees of freedom; there are "
              + weightless
              + ".");
    }
    if (study.formula().isSurvival()) {
      statistics.put(Estimates.EVENTS, (double) Response.events(frame.census().totals()));
    }
    if (statistics.getOrDefault(Estimates.THETA, 0.0) == ThetaSearch.LARGEST) {
      diagnostics.note(
          "The counts vary no more than Poisson's, so theta has no finite estimate; use --family poisson.");
    }
    if (study.family().kind() == Family.Kind.POISSON
        && !statistics.containsKey(Estimates.LOG_LIKELIHOOD)) {
      diagnostics.note("Some responses are not whole numbers, so there is no likelihood.");
    }
    if (study.family().estimatesDispersion() && newton.loss() <= newton.rounding()) {
      diagnostics.note(
          "The model fits every row exactly, so standard errors and tests mean nothing.");
    }
    return new Estimates(estimates.coefficients(), estimates.covariance(), statistics);
  }
}
