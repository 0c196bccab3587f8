package io.dcatalyst.launcher.predict;

import io.dcatalyst.common.io.Decimals;
import io.dcatalyst.common.io.FileErrors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * How well a model did on some rows.
 *
 * @param metrics those that are defined for the model and the rows, in the order to show them
 * @param notes sentences for the user
 */
public record Scores(
    long rows, Map<Metric, Double> metrics, Optional<Confusion> confusion, List<String> notes) {

  /** The most classes whose confusion matrix still fits a terminal. */
  private static final int MAX_PRINTED_CLASSES = 30;

  /** A measure of quality. Its key in {@code result.json} is its name in lower case. */
  public enum Metric {
    ACCURACY("accuracy"),
    LOG_LOSS("log loss"),
    AUC("AUC"),
    RMSE("RMSE"),
    R2("R2");

    private final String title;

    Metric(String title) {
      this.title = title;
    }

    public String title() {
      return title;
    }

    public String format(double value) {
      return this == ACCURACY
          ? String.format(Locale.ROOT, "%.4f%%", 100 * value)
          : Decimals.significant(value, 6);
    }
  }

  /** {@code counts[a][p]} rows have label a and were predicted as label p; labels ascend. */
  public record Confusion(double[] labels, List<String> names, long[][] counts) {
    /** The matrix as text, with the labels in the first row and column. */
    public List<List<String>> cells() {

      List<List<String>> cells = new ArrayList<>();
      for (int a = -1; a < labels.length; a++) {
        List<String> row = new ArrayList<>(List.of(a < 0 ? "" : names.get(a)));
        row.addAll(a < 0 ? names : Arrays.stream(counts[a]).mapToObj(Long::toString).toList());
        cells.add(row);
      }
      return cells;
    }
  }

  /** For {@code result.json}. Accuracy is a fraction. */
  public Map<String, Object> asMap() {
    Map<String, Object> map = new LinkedHashMap<>();
    map.put("rows", rows);
    metrics.forEach((metric, value) -> map.put(metric.name().toLowerCase(Locale.ROOT), value));
    confusion.ifPresent(
        matrix -> {
          map.put("labels", matrix.labels());
          map.put("confusion", matrix.counts());
        });
    return map;
  }

  /** A line for each metric. */
  public List<String> lines() {
    List<String> lines = new ArrayList<>();
    metrics.forEach(
        (metric, value) -> {
          String count =
              metric == Metric.ACCURACY ? " (" + Math.round(value * rows) + "/" + rows + ")" : "";
          lines.add(
              String.format(Locale.ROOT, "%-9s %s%s", metric.title(), metric.format(value), count));
        });
    return lines;
  }

  /** The confusion matrix in columns, or nothing if there is none or it is too wide. */
  public List<String> confusionLines() {
    if (confusion.isEmpty() || confusion.get().labels().length > MAX_PRINTED_CLASSES) {
      return List.of();
    }
    List<List<String>> cells = confusion.get().cells();
    int width = 2 + cells.stream().flatMap(List::stream).mapToInt(String::length).max().orElse(0);
    List<String> lines = new ArrayList<>();
    lines.add("confusion matrix (a row for each true label, a column for each prediction)");
    for (List<String> row : cells) {
      StringBuilder line = new StringBuilder();
      row.forEach(cell -> line.append(" ".repeat(width - cell.length())).append(cell));
      lines.add(FileErrors.printable(line.toString()));
    }
    return lines;
  }
}
