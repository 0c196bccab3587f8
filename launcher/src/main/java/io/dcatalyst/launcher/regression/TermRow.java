package io.dcatalyst.launcher.regression;

import io.dcatalyst.common.regression.Estimates;

/** One line of the table, with a 95% Wald interval. What is not known is NaN. */
public record TermRow(
    String term,
    double estimate,
    double standardError,
    double statistic,
    double pValue,
    double lower,
    double upper) {

  public boolean isIntercept() {
    return term.equals(Estimates.INTERCEPT);
  }
}
