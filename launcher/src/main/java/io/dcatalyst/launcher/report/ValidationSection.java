package io.dcatalyst.launcher.report;

import static io.dcatalyst.launcher.report.Html.text;
import static java.util.stream.Collectors.joining;

import io.dcatalyst.common.io.Decimals;
import io.dcatalyst.engine.host.Outcome;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** The cross-validation curve and its table, where the run had one. */
final class ValidationSection {
  private final Outcome outcome;

  ValidationSection(Outcome outcome) {
    this.outcome = outcome;
  }

  void addTo(Page page) {
    List<List<String>> cells = ValidationTable.cells(outcome);
    if (cells.isEmpty()) {
      return;
    }
    page.heading("Cross-validation");
    page.paragraph(
        "Every row was scored by a model that had not seen it. The chosen penalty was then fitted"
            + " to all rows.");
    Html table =
        Page.tableOf(
            cells.stream().map(row -> row.stream().map(ValidationSection::cell).toList()).toList());
    page.add(Html.join(List.of(Page.figure(plot()), table)).in("div", "class", "columns"));
  }

  private static Html cell(String content) {
    return content.equals("chosen") ? text(content).in("strong") : text(content);
  }

  /** Along the penalty that takes the most values, with a curve for each setting of the others. */
  private Plot plot() {
    List<String> penalties = ValidationTable.penalties(outcome);
    String name =
        Collections.max(
            penalties, Comparator.comparingLong(p -> Arrays.stream(column(p)).distinct().count()));
    double[] along = column(name);
    Map<String, SortedMap<Double, Double>> curves = new LinkedHashMap<>();
    for (int i = 0; i < along.length; i++) {
      int candidate = i;
      String others =
          penalties.stream()
              .filter(other -> !other.equals(name))
              .map(other -> other + " = " + Decimals.significant(column(other)[candidate], 3))
              .collect(joining(", "));
      curves
          .computeIfAbsent(others.isEmpty() ? "held-out loss" : others, key -> new TreeMap<>())
          .put(along[i], column("score")[i]);
    }
    Plot plot = new Plot("Held-out loss against " + name, name, "held-out loss");
    curves.forEach(
        (label, points) ->
            plot.curve(
                label,
                points.keySet().stream().mapToDouble(x -> x).toArray(),
                points.values().stream().mapToDouble(y -> y).toArray()));
    return Arrays.stream(along).anyMatch(value -> value > 0) ? plot.logX() : plot;
  }

  private double[] column(String name) {
    return ValidationTable.column(outcome, name);
  }
}
