package io.dcatalyst.launcher.report;

import static io.dcatalyst.launcher.report.Html.text;

import io.dcatalyst.agent.host.Outcome;
import io.dcatalyst.common.io.Decimals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;

/** The cross-validation curve and its table, where the run had one. */
final class ValidationSection {
  private final double[] l2;
  private final double[] l1;
  private final double[] score;
  private final double[] error;
  private final Map<String, Double> chosen;

  ValidationSection(Outcome outcome) {
    score = outcome.tables().getOrDefault("cv.score", new double[0]);
    l2 = outcome.tables().getOrDefault("cv.l2", new double[score.length]);
    l1 = outcome.tables().getOrDefault("cv.l1", new double[score.length]);
    error = outcome.tables().getOrDefault("cv.error", new double[0]);
    chosen = outcome.parameters();
  }

  void addTo(Page page) {
    if (score.length == 0) {
      return;
    }
    page.heading("Cross-validation");
    page.add(Html.join(List.of(Page.figure(plot()), table())).in("div", "class", "columns"));
  }

  /** Along the penalty that takes more values, with a curve for each value of the other. */
  private Plot plot() {
    boolean alongL1 = Arrays.stream(l1).distinct().count() > Arrays.stream(l2).distinct().count();
    double[] along = alongL1 ? l1 : l2;
    double[] across = alongL1 ? l2 : l1;
    SortedMap<Double, SortedMap<Double, Double>> curves = new TreeMap<>();
    for (int i = 0; i < score.length; i++) {
      curves.computeIfAbsent(across[i], value -> new TreeMap<>()).put(along[i], score[i]);
    }
    String name = alongL1 ? "l1" : "l2";
    Plot plot = new Plot("Held-out score against " + name, name, "score");
    curves.forEach(
        (value, points) ->
            plot.curve(
                (alongL1 ? "l2 = " : "l1 = ") + Decimals.significant(value, 3),
                points.keySet().stream().mapToDouble(x -> x).toArray(),
                points.values().stream().mapToDouble(y -> y).toArray()));
    return Arrays.stream(along).anyMatch(value -> value > 0) ? plot.logX() : plot;
  }

  private Html table() {
    List<List<Html>> cells = new ArrayList<>();
    cells.add(List.of(text("l2"), text("l1"), text("score"), text("error"), text("")));
    for (int i = 0; i < score.length; i++) {
      boolean best =
          Objects.equals(chosen.get("l2"), l2[i]) && Objects.equals(chosen.get("l1"), l1[i]);
      cells.add(
          List.of(
              text(Decimals.significant(l2[i], 3)),
              text(Decimals.significant(l1[i], 3)),
              text(Decimals.significant(score[i], 5)),
              text(
                  i < error.length && !Double.isNaN(error[i])
                      ? Decimals.significant(error[i], 4)
                      : ""),
              text(best ? "chosen" : "").in("strong")));
    }
    return Page.tableOf(cells);
  }
}
