package io.dcatalyst.api;

import io.dcatalyst.launcher.regression.RegressionTable;
import io.dcatalyst.launcher.regression.TermRow;
import java.util.List;
import java.util.Map;

/** The table of {@code dcatalyst regress}. It is immutable. */
public final class Regression {
  private final RegressionTable table;

  /**
   * One line of the table. What is not known is NaN: everything for a term that repeats earlier
   * ones or runs away, and all but the estimate under a penalty.
   *
   * @param name as R names it
   * @param estimate the coefficient; its exponential is the odds, rate or hazard ratio
   * @param standardError robust if that was asked for
   * @param statistic z, or t where the dispersion is estimated
   * @param pValue two-sided
   * @param lower the start of the 95% Wald interval
   * @param upper its end
   */
  public record Term(
      String name,
      double estimate,
      double standardError,
      double statistic,
      double pValue,
      double lower,
      double upper) {}

  Regression(RegressionTable table) {
    this.table = table;
  }

  /** {@return the terms, in R's order} */
  public List<Term> terms() {
    return table.rows().stream().map(Regression::term).toList();
  }

  private static Term term(TermRow row) {
    return new Term(
        row.term(),
        row.estimate(),
        row.standardError(),
        row.statistic(),
        row.pValue(),
        row.lower(),
        row.upper());
  }

  /**
   * {@return the covariance of two estimates, or NaN if either has no standard error}
   *
   * @param first a position among the {@link #terms}
   * @param second another, or the same
   */
  public double covariance(int first, int second) {
    return table.covariance(first, second);
  }

  /** {@return those that apply of {@code deviance}, {@code aic} and the like, as in result.json} */
  public Map<String, Double> statistics() {
    return Map.copyOf(table.estimates().statistics());
  }
}
