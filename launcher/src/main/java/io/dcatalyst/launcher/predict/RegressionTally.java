package io.dcatalyst.launcher.predict;

import io.dcatalyst.common.model.Model;
import io.dcatalyst.launcher.predict.Scores.Metric;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** RMSE and R². The labels' spread comes from Welford's update, which a large mean cannot spoil. */
final class RegressionTally implements Tally {
  private final Model model;
  private long rows;
  private double squaredErrors;
  private double mean;
  private double squaredDeviations;

  RegressionTally(Model model) {
    this.model = model;
  }

  @Override
  public void add(double label, double[] scores) {
    double error = model.predict(scores) - label;
    squaredErrors += error * error;
    double deviation = label - mean;
    mean += deviation / ++rows;
    squaredDeviations += deviation * (label - mean);
  }

  @Override
  public Scores finish(List<String> notes) {
    Map<Metric, Double> metrics = new EnumMap<>(Metric.class);
    metrics.put(Metric.RMSE, Math.sqrt(squaredErrors / rows));
    if (squaredDeviations > 0) {
      metrics.put(Metric.R2, 1 - squaredErrors / squaredDeviations);
    }
    return new Scores(rows, metrics, Optional.empty(), notes);
  }
}
