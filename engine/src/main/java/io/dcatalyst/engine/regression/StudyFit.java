package io.dcatalyst.engine.regression;

import com.google.common.primitives.Doubles;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.kernel.Workers;
import io.dcatalyst.common.model.SparseWeights;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.regression.Estimates;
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
import java.util.Map;
import java.util.Optional;

/** One agent's fit of a study by Newton's method. */
public final class StudyFit {
  private final Study study;
  private final ModelFrame frame;
  private final Collectives collectives;
  private final StudyNotes notes;
  private final WeightLayout layout;

  /** In the weights, a term that has no estimate has 0, or its last value if it runs away. */
  public record Result(
      Status status, SparseWeights weights, double objective, double gap, Estimates estimates) {}

  public StudyFit(Study study, ModelFrame frame, Collectives collectives, Diagnostics diagnostics) {
    this.study = study;
    this.frame = frame;
    this.collectives = collectives;
    notes = new StudyNotes(study, frame, diagnostics::note);
    layout = new WeightLayout(frame.encoding().features().size(), 1, frame.intercept());
  }

  public Strengths strengths() {
    return study.penalized()
        ? Strengths.of(study.spec(), frame.census().rows())
        : new Strengths(0, 0, 0);
  }

  public Result run(Workers workers, Memory memory, Trace trace, Runnable safePoint) {
    requireEnoughRows();
    Design design = new Design(frame.rows().shard(), 1, layout, null, workers);
    SiteProblem problem =
        SiteProblem.of(study.family(), frame.rows(), design, frame.counted(), penalty(), memory);
    Newton newton =
        new Newton(problem, collectives, memory.scope("newton"), trace::countRowGradients);
    DecrementRule rule =
        new DecrementRule(
            newton, problem, frame.census().rows(), collectives, memory.scope("rule"));
    Fit.Subject subject =
        new Fit.Subject(newton, () -> rule, new double[layout.columns()], rule::uncertified);
    Fit.Result fit =
        new Fit(subject, study.spec(), collectives, memory.scope("fit"), trace).run(safePoint);

    notes.aliased(problem.basis());
    if (fit.status() == Status.CONVERGED) {
      Estimates estimates = estimates(problem, newton);
      notes.converged(estimates, newton.precision().fitsExactly());
      return result(fit.status(), fit.certificate(), estimates);
    }
    int[] runaway = rule.separated() ? newton.runaway().columns() : new int[0];
    double[] coefficients = Inference.coefficients(problem.basis(), newton);
    Arrays.stream(runaway).forEach(column -> coefficients[column] = Double.NaN);
    notes.notConverged(runaway);
    return result(
        rule.separated() ? Status.DIVERGED : rule.stalled() ? Status.STALLED : Status.OUT_OF_BUDGET,
        rule.uncertified(),
        new Estimates(coefficients, new double[0], Map.of(), runaway));
  }

  private Estimates estimates(SiteProblem problem, Newton newton) {
    Estimates estimates =
        study.penalized()
            ? Inference.estimatesOnly(problem, newton)
            : Inference.of(problem, newton, study.spec().get(Options.ROBUST), collectives);
    return study.formula().isSurvival()
        ? estimates.with(Estimates.EVENTS, (double) Response.events(frame.census().totals()))
        : estimates;
  }

  private Result result(Status status, Certificate end, Estimates estimates) {
    double[] weights = end.w().clone();
    Doubles.rotate(weights, layout.intercept() ? -1 : 0);
    return new Result(
        status, SparseWeights.of(layout, weights), end.objective(), end.gap(), estimates);
  }

  /** The strengths are per row, and the loss here is a sum. */
  private Optional<ProximalStep> penalty() {
    double rows = (double) frame.census().rows();
    return study.penalized()
        ? Optional.of(
            new ProximalStep(
                rows * strengths().l1(), rows * strengths().l2(), frame.intercept() ? 1 : 0))
        : Optional.empty();
  }

  private void requireEnoughRows() {
    int terms = layout.columns();
    long rows = frame.counted();
    if (rows == 0) {
      throw new InputException("every complete row has the weight 0, or no trials");
    }
    if (terms > rows && !study.penalized()) {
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
}
