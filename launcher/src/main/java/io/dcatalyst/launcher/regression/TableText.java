package io.dcatalyst.launcher.regression;

import io.dcatalyst.common.formula.Formula;
import io.dcatalyst.common.io.Decimals;
import io.dcatalyst.common.regression.Estimates;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A regression's numbers, rounded for people to read. */
public final class TableText {
  public static final String NO_ESTIMATE = "no estimate";

  private static final List<Map.Entry<String, String>> TITLES =
      List.of(
          Map.entry(Estimates.EVENTS, "events"),
          Map.entry(Estimates.DEVIANCE, "deviance"),
          Map.entry(Estimates.RESIDUAL_DF, "degrees of freedom"),
          Map.entry(Estimates.NULL_DEVIANCE, "null deviance"),
          Map.entry(Estimates.LOG_LIKELIHOOD, "log-likelihood"),
          Map.entry(Estimates.AIC, "AIC"),
          Map.entry(Estimates.DISPERSION, "dispersion"),
          Map.entry(Estimates.THETA, "theta"));

  private TableText() {}

  /** The headings, and then a row for each term. */
  public static List<List<String>> cells(RegressionTable table) {
    Optional<String> ratio = table.study().family().ratio();
    List<String> headings = new ArrayList<>(List.of("term", "estimate"));
    if (table.hasErrors()) {
      headings.addAll(
          List.of(
              table.robust() ? "robust error" : "std. error",
              table.statistic(),
              "p",
              "95% interval"));
    }
    ratio.ifPresent(name -> headings.add(name + (table.hasErrors() ? " (95% interval)" : "")));
    List<List<String>> cells = new ArrayList<>(List.of(headings));
    for (TermRow row : table.rows()) {
      List<String> line = new ArrayList<>(List.of(oneLine(row.term())));
      if (Double.isNaN(row.estimate())) {
        line.add(NO_ESTIMATE);
      } else {
        line.add(Decimals.significant(row.estimate(), 5));
        if (table.hasErrors()) {
          line.add(Decimals.significant(row.standardError(), 4));
          line.add(Double.isNaN(row.statistic()) ? "" : rounded(row.statistic(), 2));
          line.add(
              Double.isNaN(row.pValue())
                  ? ""
                  : row.pValue() < 1e-300 ? "<1e-300" : Decimals.significant(row.pValue(), 2));
          line.add(interval(row.lower(), row.upper()));
        }
        if (ratio.isPresent() && !row.isIntercept()) {
          line.add(effect(row, true));
        }
      }
      while (line.size() < headings.size()) {
        line.add("");
      }
      cells.add(line);
    }
    return cells;
  }

  /** Without what would break a line, a terminal or XML. */
  public static String oneLine(String name) {
    return name.replaceAll("[\\p{Cc}\\p{Cs}\\uFFFE\\uFFFF]", " ");
  }

  /** Such as "1.52 (1.10 to 2.09)", of the coefficient or of its exponential. */
  public static String effect(TermRow row, boolean ratio) {
    double estimate = ratio ? Math.exp(row.estimate()) : row.estimate();
    double lower = ratio ? Math.exp(row.lower()) : row.lower();
    double upper = ratio ? Math.exp(row.upper()) : row.upper();
    return Double.isNaN(lower)
        ? Decimals.significant(estimate, 4)
        : rounded(estimate, decimals(lower, upper)) + " (" + interval(lower, upper) + ")";
  }

  private static String interval(double lower, double upper) {
    int decimals = decimals(lower, upper);
    return rounded(lower, decimals) + " to " + rounded(upper, decimals);
  }

  /** Enough for two digits of the interval's width, so that its ends differ. */
  private static int decimals(double lower, double upper) {
    return (int) Math.max(2, Math.min(12, 1 - Math.floor(Math.log10(upper - lower))));
  }

  private static String rounded(double value, int decimals) {
    double size = Math.abs(value);
    if (!(size < 1e7) || (size > 0 && size < Math.max(1e-5, Math.pow(10, -decimals)))) {
      return Decimals.significant(value, size < 1 ? 2 : 3);
    }
    return new BigDecimal(value).setScale(decimals, RoundingMode.HALF_EVEN).toPlainString();
  }

  /** Says which site has which id, if the formula has {@code .site}. */
  public static Optional<String> siteKey(RegressionTable table) {
    String key =
        IntStream.range(0, table.sites().size())
            .mapToObj(id -> Formula.SITE + id + " is " + oneLine(table.sites().get(id)))
            .collect(Collectors.joining(", "));
    return Optional.of(key).filter(unused -> table.study().formula().usesSite());
  }

  /** The statistics that apply, by their titles. */
  public static Map<String, String> statistics(RegressionTable table) {
    Map<String, Double> known = new LinkedHashMap<>(table.estimates().statistics());
    if (!table.study().family().estimatesDispersion()) {
      known.remove(Estimates.DISPERSION);
    }
    Map<String, String> texts = new LinkedHashMap<>();
    for (Map.Entry<String, String> title : TITLES) {
      Double value = known.get(title.getKey());
      if (value != null) {
        texts.put(title.getValue(), Decimals.significant(value, value % 1 == 0 ? 12 : 7));
      }
    }
    return texts;
  }
}
