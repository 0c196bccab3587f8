package io.dcatalyst.launcher.predict;

import io.dcatalyst.common.io.Decimals;
import io.dcatalyst.common.model.Model;
import io.dcatalyst.launcher.predict.Scores.Confusion;
import io.dcatalyst.launcher.predict.Scores.Metric;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Accuracy, log loss, AUC and the confusion matrix. */
final class ClassTally implements Tally {
  private static final int MAX_CONFUSION_CLASSES = 200;

  private final Model model;
  private final double[] sortedLabels;
  private final int[] classByRank;
  private final long[][] confusion;
  private final double[] logProbabilities;
  private final AreaUnderCurve auc = new AreaUnderCurve(1 << 18);
  private long rows;
  private long correct;
  private double logLoss;
  private long unknownRows;
  private double unknownLabel;

  ClassTally(Model model) {
    this.model = model;
    int classes = model.labels().length;
    sortedLabels = Arrays.stream(model.labels()).map(label -> label + 0.0).sorted().toArray();
    classByRank = new int[classes];
    for (int c = 0; c < classes; c++) {
      classByRank[rank(model.labels()[c])] = c;
    }
    confusion = new long[classes <= MAX_CONFUSION_CLASSES ? classes : 0][classes];
    logProbabilities = new double[classes];
  }

  private int rank(double label) {
    return Arrays.binarySearch(sortedLabels, label + 0.0);
  }

  @Override
  public void add(double label, double[] scores) {
    rows++;
    int actual = rank(label);
    if (actual < 0) {
      unknownRows++;
      unknownLabel = label;
      return;
    }
    int predicted = rank(model.predict(scores));
    correct += predicted == actual ? 1 : 0;
    if (confusion.length > 0) {
      confusion[actual][predicted]++;
    }
    if (model.hasProbabilities()) {
      model.logProbabilities(scores, logProbabilities);
      logLoss -= logProbabilities[classByRank[actual]];
    }
    if (sortedLabels.length == 2) {
      auc.add(scores[0], classByRank[actual] == 0);
    }
  }

  @Override
  public Scores finish(List<String> notes) {
    Map<Metric, Double> metrics = new EnumMap<>(Metric.class);
    metrics.put(Metric.ACCURACY, (double) correct / rows);
    if (model.hasProbabilities() && rows > unknownRows) {
      metrics.put(Metric.LOG_LOSS, logLoss / (rows - unknownRows));
    }
    auc.estimate()
        .ifPresent(
            area -> {
              metrics.put(Metric.AUC, area.value());
              if (area.maxError() >= 5e-7) {
                notes.add("the AUC is exact to within " + Decimals.significant(area.maxError(), 2));
              }
            });
    if (unknownRows > 0) {
      notes.add(
          unknownRows
              + " of "
              + rows
              + " rows have a label that the model does not know"
              + (model.hasNamedClasses() ? "" : ", such as " + Decimals.shortest(unknownLabel))
              + "; they count as wrong in the accuracy and are left out of the other scores");
    }
    Optional<Confusion> matrix =
        confusion.length > 0
            ? Optional.of(
                new Confusion(
                    sortedLabels,
                    Arrays.stream(sortedLabels).mapToObj(model::labelText).toList(),
                    confusion))
            : Optional.empty();
    return new Scores(rows, metrics, matrix, notes);
  }
}
