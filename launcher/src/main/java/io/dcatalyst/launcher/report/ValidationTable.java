package io.dcatalyst.launcher.report;

import io.dcatalyst.common.io.Decimals;
import io.dcatalyst.engine.host.Outcome;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** A cross-validation's scores, as text for the summary and the report. */
public final class ValidationTable {
  private ValidationTable() {}

  /** The penalties that some candidate has, by their names in {@link Outcome#parameters}. */
  public static List<String> penalties(Outcome outcome) {
    List<String> used =
        Stream.of("l2", "l1", "group_lasso")
            .filter(name -> Arrays.stream(column(outcome, name)).anyMatch(value -> value > 0))
            .toList();
    return used.isEmpty() ? List.of("l2") : used;
  }

  /** A number per candidate; none if the run had no such column. */
  public static double[] column(Outcome outcome, String name) {
    return outcome.tables().getOrDefault("cv." + name, new double[0]);
  }

  /** The headings, then a row per candidate; nothing without cross-validation. */
  public static List<List<String>> cells(Outcome outcome) {
    double[] loss = column(outcome, "score");
    double[] error = column(outcome, "error");
    if (loss.length == 0) {
      return List.of();
    }
    boolean classes = outcome.labels().length > 0;
    List<String> penalties = penalties(outcome);
    List<String> headings = new ArrayList<>(penalties);
    headings.addAll(List.of("held-out loss", classes ? "wrong" : "RMSE", ""));
    List<List<String>> rows = new ArrayList<>(List.of(headings));
    for (int i = 0; i < loss.length; i++) {
      List<String> row = new ArrayList<>();
      boolean chosen = true;
      for (String name : penalties) {
        double value = column(outcome, name)[i];
        row.add(Decimals.significant(value, 3));
        chosen &= Double.valueOf(value).equals(outcome.parameters().get(name));
      }
      row.add(Decimals.significant(loss[i], 6));
      row.add(
          classes
              ? String.format(Locale.ROOT, "%.2f%%", 100 * error[i])
              : Decimals.significant(error[i], 5));
      row.add(chosen ? "chosen" : "");
      rows.add(row);
    }
    return rows;
  }
}
