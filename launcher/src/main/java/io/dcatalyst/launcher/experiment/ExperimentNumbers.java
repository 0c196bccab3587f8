package io.dcatalyst.launcher.experiment;

import io.dcatalyst.common.io.Decimals;
import java.util.Locale;
import java.util.stream.IntStream;

/** Numbers as the pages show them. */
final class ExperimentNumbers {
  private ExperimentNumbers() {}

  static String count(double value) {
    if (!Double.isFinite(value)) {
      return "not reached";
    }
    return String.format(Locale.ROOT, value < 10 && value % 1 != 0 ? "%.1f" : "%,.0f", value);
  }

  static String small(double value) {
    return Double.isFinite(value) ? String.format(Locale.ROOT, "%.1e", value) : "none";
  }

  static String constant(double value) {
    return value >= 1e4 ? count(value) : Decimals.significant(value, 4);
  }

  static String twoPlaces(double value) {
    return String.format(Locale.ROOT, "%.2f", value + 0.0);
  }

  /** The slope of the least-squares line through (ln x, ln y). */
  static double exponent(double[] x, double[] y) {
    double meanLogX =
        IntStream.range(0, x.length).mapToDouble(i -> Math.log(x[i])).sum() / x.length;
    double covariance = 0;
    double variance = 0;
    for (int i = 0; i < x.length; i++) {
      double offset = Math.log(x[i]) - meanLogX;
      covariance += offset * Math.log(y[i]);
      variance += offset * offset;
    }
    return covariance / variance;
  }
}
