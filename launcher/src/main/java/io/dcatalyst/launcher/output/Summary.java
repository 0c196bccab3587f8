package io.dcatalyst.launcher.output;

import static java.util.stream.Collectors.joining;

import com.google.common.base.Strings;
import io.dcatalyst.agent.recovery.Regrouping;
import io.dcatalyst.common.encoding.Encoding;
import io.dcatalyst.common.io.Decimals;
import io.dcatalyst.common.model.Model;
import io.dcatalyst.common.model.ModelFiles;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.engine.table.TableJob;
import io.dcatalyst.launcher.regression.RegressionTable;
import io.dcatalyst.launcher.report.ValidationTable;
import io.dcatalyst.launcher.run.AgentReport;
import io.dcatalyst.launcher.run.Timings;
import io.dcatalyst.launcher.run.TrainResult;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** A finished run in a few lines. */
public final class Summary {
  private Summary() {}

  /** The outcome in a sentence. */
  public static String verdict(TrainResult result) {
    Optional<String> separation = result.regression().flatMap(RegressionTable::separation);
    if (separation.isPresent()) {
      return "Not converged: " + separation.get() + ".";
    }
    Outcome outcome = result.outcome();
    String within =
        Double.isFinite(outcome.gap())
            ? "within " + small(outcome.gap()) + " (relative) of the optimum"
            : "";
    String best = within.isEmpty() ? "." : "; the best model is " + within + ".";
    return switch (outcome.status()) {
      case CONVERGED ->
          within.isEmpty()
              ? "Stopped, with no relative gap: see the note."
              : "Converged: the objective is certified to be " + within + ".";
      case OUT_OF_BUDGET, STALLED ->
          "Not converged after " + count(outcome.rounds()) + " rounds" + best;
      case DIVERGED -> "Not converged: the method diverged" + best;
    };
  }

  public static Optional<String> warning(TrainResult result) {
    if (result.regression().flatMap(RegressionTable::separation).isPresent()) {
      return Optional.of(
          "because of separation there are no standard errors; do not use this model");
    }
    String tolerance = small(result.job().spec().get(Options.TOL));
    return switch (result.outcome().status()) {
      case CONVERGED -> Optional.empty();
      case OUT_OF_BUDGET ->
          Optional.of(
              "the model is not certified to "
                  + tolerance
                  + " within the budget; raise --max-rounds, or loosen --tol");
      case STALLED ->
          Optional.of(
              "the model is not certified to "
                  + tolerance
                  + ": rounding errors have ended its progress, so more rounds would not help; loosen --tol, strengthen the penalty, or shift huge features towards 0");
      case DIVERGED -> Optional.of("the method diverged; the best finite model was written");
    };
  }

  public static List<String> lines(TrainResult result, Path out) {
    Outcome outcome = result.outcome();
    Timings seconds = result.seconds();
    int restarts = result.agents().stream().mapToInt(AgentReport::restarts).sum();
    Optional<RegressionTable> regression = result.regression();
    List<String> lines = new ArrayList<>();
    Regrouping.caveat(outcome).ifPresent(lines::add);
    regression.map(RegressionSummary::lines).ifPresent(lines::addAll);
    lines.add(verdict(result));
    regression
        .filter(table -> result.converged())
        .ifPresent(table -> lines.add(row("bound", table.bound())));
    lines.add(row("objective", Decimals.significant(outcome.objective(), 10)));
    lines.add(
        row(
            "data",
            count(result.rows())
                + regression
                    .map(
                        table ->
                            " rows used, "
                                + count(table.terms().size())
                                + (table.terms().size() == 1 ? " term" : " terms"))
                    .orElse(" rows, " + count(outcome.features()) + " features")
                + (outcome.labels().length > 2
                    ? ", "
                        + outcome.labels().length
                        + " classes ("
                        + ResultJson.multiclass(result.job().spec())
                        + ")"
                    : "")));
    Model model = result.model();
    model
        .encoding()
        .flatMap(Encoding::target)
        .ifPresent(target -> lines.add(row("target", TableSummary.target(target, model))));
    TableSummary.dropped(TableJob.sites(outcome)).forEach(line -> lines.add(row("dropped", line)));
    lines.add(
        row(
            "agents",
            result.agents().size()
                + " ("
                + result.runtime()
                + "), "
                + result.job().layout().get("topology")
                + (restarts == 0
                    ? ""
                    : ", " + restarts + (restarts == 1 ? " restart" : " restarts"))));
    lines.add(
        row(
            "rounds",
            count(outcome.rounds())
                + " of "
                + result.algorithm()
                + ", "
                + bytes(result.bytesSent())
                + " sent"));
    lines.add(
        row(
            "seconds",
            String.format(
                Locale.ROOT,
                "%.1f (start-up %.1f, load %.1f, solve %.1f)",
                seconds.total(),
                seconds.startup(),
                seconds.load(),
                seconds.solve())));
    for (List<String> cells : ValidationTable.cells(outcome)) {
      String padded =
          cells.stream().map(cell -> Strings.padEnd(cell, 14, ' ')).collect(joining(" "));
      lines.add(row("cv", padded.stripTrailing()));
    }
    if (result.test() != null) {
      for (String line : result.test().lines()) {
        lines.add(row("test", line));
      }
    }
    model
        .encoding()
        .map(encoding -> TableSummary.largest(model, encoding.features()))
        .filter(largest -> !largest.isEmpty() && regression.isEmpty())
        .ifPresent(largest -> lines.add(row("largest", largest)));
    lines.add(row("model", out.resolve(ModelFiles.MODEL_FILE).toString()));
    if (model.encoding().isPresent()) {
      lines.add(
          row(
              regression.isPresent() ? "table" : "weights",
              out.resolve(Coefficients.FILE).toString()));
    }
    regression.ifPresent(table -> lines.add(row("report", out.resolve("report.html").toString())));
    return lines;
  }

  private static String row(String title, String text) {
    return "  " + title + " ".repeat(11 - title.length()) + text;
  }

  static String small(double value) {
    return String.format(Locale.ROOT, "%.1e", value);
  }

  static String count(long value) {
    return String.format(Locale.ROOT, "%,d", value);
  }

  private static String bytes(long count) {
    String[] units = {"kB", "MB", "GB", "TB"};
    double size = (double) count / 1000;
    int unit = 0;
    for (; size >= 1000 && unit < units.length - 1; unit++) {
      size /= 1000;
    }
    return String.format(Locale.ROOT, "%.1f %s", size, units[unit]);
  }
}
