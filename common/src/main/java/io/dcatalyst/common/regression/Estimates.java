package io.dcatalyst.common.regression;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;

/**
 * What the agents find, in R's order of terms, so with the intercept first.
 *
 * @param coefficients NaN for a term that repeats earlier ones or has no finite estimate
 * @param covariance a packed lower triangle; empty if there are no standard errors
 * @param statistics by their names in {@code result.json}; only those that apply
 * @param runaway the terms that have no finite estimate
 */
public record Estimates(
    double[] coefficients, double[] covariance, Map<String, Double> statistics, int[] runaway) {
  public static final String INTERCEPT = "(Intercept)";

  public static final String DEVIANCE = "deviance";
  public static final String NULL_DEVIANCE = "null_deviance";
  public static final String LOG_LIKELIHOOD = "log_likelihood";
  public static final String AIC = "aic";
  public static final String DISPERSION = "dispersion";
  public static final String THETA = "theta";
  public static final String RESIDUAL_DF = "df_residual";
  public static final String EVENTS = "events";

  /** Starts the names of a job's tables that hold these. */
  public static final String PREFIX = "regression.";

  private static final String COEFFICIENTS = PREFIX + "coefficients";
  private static final String COVARIANCE = PREFIX + "covariance";
  private static final String RUNAWAY = PREFIX + "runaway";
  private static final String STATISTIC = PREFIX + "statistic.";

  public Estimates(double[] coefficients, double[] covariance, Map<String, Double> statistics) {
    this(coefficients, covariance, statistics, new int[0]);
  }

  public Estimates with(String statistic, double value) {
    Map<String, Double> more = new TreeMap<>(statistics);
    more.put(statistic, value);
    return new Estimates(coefficients, covariance, more, runaway);
  }

  public Map<String, double[]> asTables() {
    Map<String, double[]> tables = new TreeMap<>();
    tables.put(COEFFICIENTS, coefficients);
    tables.put(COVARIANCE, covariance);
    tables.put(RUNAWAY, Arrays.stream(runaway).asDoubleStream().toArray());
    statistics.forEach((name, value) -> tables.put(STATISTIC + name, new double[] {value}));
    return tables;
  }

  public static Estimates fromTables(Map<String, double[]> tables) {
    Map<String, Double> statistics = new TreeMap<>();
    tables.forEach(
        (name, values) -> {
          if (name.startsWith(STATISTIC)) {
            statistics.put(name.substring(STATISTIC.length()), values[0]);
          }
        });
    double[] none = {};
    int[] runaway =
        Arrays.stream(tables.getOrDefault(RUNAWAY, none)).mapToInt(term -> (int) term).toArray();
    return new Estimates(
        tables.getOrDefault(COEFFICIENTS, none),
        tables.getOrDefault(COVARIANCE, none),
        statistics,
        runaway);
  }
}
