package io.dcatalyst.launcher.regression;

import io.dcatalyst.common.formula.Caption;
import io.dcatalyst.common.formula.FormulaEncoding;
import io.dcatalyst.common.frame.ColumnMessages;
import io.dcatalyst.common.io.FileErrors;
import io.dcatalyst.common.kernel.Cholesky;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.common.regression.Estimates;
import io.dcatalyst.common.regression.Study;
import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.engine.table.TableJob;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.ContinuousDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.TDistribution;

/** What a study has found, as it is published. */
public record RegressionTable(
    Study study,
    FormulaEncoding encoding,
    List<String> terms,
    Estimates estimates,
    List<String> sites) {
  /** Empty unless the job has a formula. */
  public static Optional<RegressionTable> of(TrainingSpec spec, Outcome outcome) {
    return Study.of(spec).map(study -> of(study, outcome));
  }

  private static RegressionTable of(Study study, Outcome outcome) {
    FormulaEncoding encoding = (FormulaEncoding) TableJob.encoding(outcome).orElseThrow();
    List<String> terms =
        new ArrayList<>(outcome.intercept() ? List.of(Estimates.INTERCEPT) : List.of());
    terms.addAll(encoding.features());
    return new RegressionTable(
        study,
        encoding,
        terms,
        Estimates.fromTables(outcome.tables()),
        SiteNames.of(TableJob.siteNames(outcome)));
  }

  public String title() {
    return FileErrors.printable(
        study.family() + ": " + study.formula().text().replaceAll("\\s+", " "));
  }

  public List<Caption> captions() {
    return encoding.captions(id -> sites.get(Integer.parseInt(id)));
  }

  /** What the certificate bounds the error by. */
  public String bound() {
    return study.formula().isSurvival() ? "Newton decrement" : "duality gap";
  }

  /** The terms that have no finite estimate. */
  public List<String> runaway() {
    return Arrays.stream(estimates.runaway()).mapToObj(terms::get).toList();
  }

  /** Says that, if some terms run away. */
  public Optional<String> separation() {
    return Optional.of(runaway())
        .filter(names -> !names.isEmpty())
        .map(names -> "separation leaves no finite estimate for " + ColumnMessages.list(names));
  }

  public boolean hasErrors() {
    return estimates.covariance().length > 0;
  }

  /** NaN where either term has no standard error. */
  public double covariance(int i, int j) {
    double[] coefficients = estimates.coefficients();
    return hasErrors() && !Double.isNaN(coefficients[i]) && !Double.isNaN(coefficients[j])
        ? estimates.covariance()[Cholesky.rowStart(Math.max(i, j)) + Math.min(i, j)]
        : Double.NaN;
  }

  public boolean robust() {
    return study.spec().get(Options.ROBUST);
  }

  /** "t" or "z". */
  public String statistic() {
    return study.family().estimatesDispersion() ? "t" : "z";
  }

  public List<TermRow> rows() {
    ContinuousDistribution distribution =
        hasErrors() && study.family().estimatesDispersion()
            ? TDistribution.of(estimates.statistics().getOrDefault(Estimates.RESIDUAL_DF, 1.0))
            : NormalDistribution.of(0, 1);
    double quantile = distribution.inverseSurvivalProbability(0.025);
    return IntStream.range(0, terms.size()).mapToObj(j -> row(j, distribution, quantile)).toList();
  }

  private TermRow row(int column, ContinuousDistribution distribution, double quantile) {
    double estimate = estimates.coefficients()[column];
    double error = Math.sqrt(Math.max(0, covariance(column, column)));
    double statistic = error > 0 ? estimate / error : Double.NaN;
    double p =
        Double.isNaN(statistic)
            ? Double.NaN
            : 2 * distribution.survivalProbability(Math.abs(statistic));
    return new TermRow(
        terms.get(column),
        estimate,
        error,
        statistic,
        p,
        estimate - quantile * error,
        estimate + quantile * error);
  }
}
