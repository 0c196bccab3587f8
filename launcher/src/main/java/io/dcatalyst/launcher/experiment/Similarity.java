package io.dcatalyst.launcher.experiment;

import static io.dcatalyst.engine.solver.method.LocalProblem.atLeastOne;
import static io.dcatalyst.launcher.experiment.ElasticNet.DPAG;
import static io.dcatalyst.launcher.experiment.ElasticNet.FULL;
import static io.dcatalyst.launcher.experiment.ElasticNet.LINEAR;
import static io.dcatalyst.launcher.experiment.ExperimentNumbers.count;
import static io.dcatalyst.launcher.experiment.ExperimentNumbers.twoPlaces;

import io.dcatalyst.launcher.experiment.Curve.Cost;
import io.dcatalyst.launcher.report.Plot;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** How rounds grow with the shards' dissimilarity β/μ, and with the condition number κ_g. */
final class Similarity implements Experiment {
  private static final int[] ROWS = {600, 1500, 3000, 6000, 15_000, 30_000, 60_000};
  private static final double FIXED_SIMILARITY = 15.53;
  private static final Budget BUDGET = new Budget(1e-4, 20_000, 20_000);

  /** What each method needs on one problem, by label. */
  private record Result(
      int rows,
      double l2,
      double similarity,
      double kappa,
      Map<String, Double> rounds,
      Map<String, Double> passes) {

    double roundsOf(String label) {
      return rounds.getOrDefault(label, Double.NaN);
    }
  }

  @Override
  public String name() {
    return "similarity";
  }

  @Override
  public String description() {
    return "The cost of an error of 1e-4 in logistic regression with l1 = 0.01: (a) as shards grow"
        + " and so become alike, with l2 = 0.5; (b) with l2 chosen for each size so that β/μ stays"
        + " at 15.53 while κ_g grows.";
  }

  @Override
  public void run(ExperimentContext context, ExperimentPage report) {
    List<Result> a = new ArrayList<>();
    List<Result> b = new ArrayList<>();
    for (int rows : ROWS) {
      Result plain = measure(context, context.rows(rows), ElasticNet.L2);
      a.add(plain);
      // β does not depend on l2, so the first result says which l2 gives the ratio. It is rounded
      // to keep the problem's name short.
      double l2 = Math.round(1e4 * plain.similarity * plain.l2 / FIXED_SIMILARITY) / 1e4;
      b.add(measure(context, context.rows(rows), l2));
    }

    report
        .page()
        .heading("(a) Growing shards")
        .plots(
            plot("Communication", "β/μ", a, Result::similarity, Cost.ROUNDS),
            plot("Computation", "β/μ", a, Result::similarity, Cost.PASSES))
        .plots(
            plot("Communication", "rows in all", a, Result::rows, Cost.ROUNDS),
            plot("Computation", "rows in all", a, Result::rows, Cost.PASSES))
        .paragraph("Rounds:")
        .table(table(a))
        .heading("(b) Growing condition number")
        .plots(
            plot("Communication", "κ_g", b, Result::kappa, Cost.ROUNDS),
            plot("Computation", "κ_g", b, Result::kappa, Cost.PASSES))
        .paragraph("Rounds:")
        .table(table(b));

    double kappa = a.stream().mapToDouble(Result::kappa).average().orElseThrow();
    report.constant("(a) the mean kappa_g", "10.646", kappa);
    report.constant("(a) the mean kappa_g if l2 were 1", "10.646", (kappa - 1) * ElasticNet.L2 + 1);
    growsAsRoot(report, "(a)", "sqrt(beta/mu)", a, Result::similarity, FULL);
    staysFlat(report, "(a)", LINEAR, exponent(a, Result::similarity, LINEAR));
    staysFlat(report, "(a)", DPAG, exponent(a, Result::similarity, DPAG));
    staysFlat(report, "(b)", FULL, exponent(b, Result::kappa, FULL));
    growsAsRoot(report, "(b)", "sqrt(kappa_g)", b, Result::kappa, LINEAR);
    growsAsRoot(report, "(b)", "sqrt(kappa_g)", b, Result::kappa, DPAG);
    List<Result> all = new ArrayList<>(a);
    all.addAll(b);
    for (String baseline : List.of(Theory.label("dpag"), DPAG.label())) {
      claimCheaperThroughout(report, FULL, baseline, all);
      claimCheaperThroughout(report, LINEAR, baseline, all);
    }
  }

  private static Result measure(ExperimentContext context, int rows, double l2) {
    ExperimentContext.Trial trial =
        context.trialWithSimilarity(Objective.of("logistic", rows, l2, ElasticNet.L1), BUDGET);
    Map<String, Double> rounds = new LinkedHashMap<>();
    Map<String, Double> passes = new LinkedHashMap<>();
    for (MethodSetting method :
        List.of(FULL, LINEAR, Theory.multiConsensus(trial, "dpag"), DPAG, MethodSetting.AUTO)) {
      Curve curve = trial.run(method);
      rounds.put(curve.label(), curve.costTo(trial.target(), Cost.ROUNDS));
      passes.put(curve.label(), curve.costTo(trial.target(), Cost.PASSES));
    }
    return new Result(rows, l2, trial.overMu("beta"), trial.overMu("L"), rounds, passes);
  }

  private static Plot plot(
      String title, String axis, List<Result> results, ToDoubleFunction<Result> x, Cost cost) {
    List<Result> sorted = results.stream().sorted(Comparator.comparingDouble(x)).toList();
    Plot plot = new Plot(title, axis, cost.unit).logX().logY();
    for (String label : results.get(0).rounds.keySet()) {
      plot.curve(
          label,
          column(sorted, x),
          column(
              sorted, r -> (cost == Cost.ROUNDS ? r.rounds : r.passes).getOrDefault(label, 0.0)));
    }
    return plot;
  }

  private static List<List<String>> table(List<Result> results) {
    List<List<String>> table = new ArrayList<>();
    table.add(new ArrayList<>(List.of("rows", "l2", "β/μ", "κ_g")));
    table.get(0).addAll(results.get(0).rounds.keySet());
    for (Result result : results) {
      List<String> row = new ArrayList<>(List.of(count(result.rows)));
      List.of(result.l2, result.similarity, result.kappa)
          .forEach(v -> row.add(ExperimentNumbers.constant(v)));
      result.rounds.values().forEach(rounds -> row.add(count(rounds)));
      table.add(row);
    }
    return table;
  }

  private static double[] column(List<Result> results, ToDoubleFunction<Result> field) {
    return results.stream().mapToDouble(field).toArray();
  }

  private static double exponent(
      List<Result> results, ToDoubleFunction<Result> x, MethodSetting method) {
    return ExperimentNumbers.exponent(
        column(results, x), column(results, r -> r.roundsOf(method.label())));
  }

  /** The paper's rates leave logarithms out, so DCatalyst is judged per inner loop. */
  private static void growsAsRoot(
      ExperimentPage report,
      String part,
      String root,
      List<Result> results,
      ToDoubleFunction<Result> x,
      MethodSetting method) {
    double exponent = exponent(results, x, method);
    String measured = "exponent " + twoPlaces(exponent);
    if (!method.equals(DPAG)) {
      double[] innerIterations = column(results, r -> atLeastOne(Math.log(x.applyAsDouble(r))));
      exponent -= ExperimentNumbers.exponent(column(results, x), innerIterations);
      measured += ", or " + twoPlaces(exponent) + " without the logarithm in T";
    }
    report.claim(
        part + " the rounds of " + method.label() + " grow as " + root,
        measured,
        Math.abs(exponent - 0.5) <= 0.25);
  }

  private static void staysFlat(
      ExperimentPage report, String part, MethodSetting method, double exponent) {
    report.claim(
        part + " the rounds of " + method.label() + " stay flat",
        "exponent " + twoPlaces(exponent),
        Math.abs(exponent) < 0.25);
  }

  private static void claimCheaperThroughout(
      ExperimentPage report, MethodSetting cheaper, String dearer, List<Result> all) {
    long wins = all.stream().filter(r -> r.roundsOf(cheaper.label()) < r.roundsOf(dearer)).count();
    report.claim(
        cheaper.label() + " needs fewer rounds than " + dearer + " throughout",
        "on " + wins + " of " + all.size() + " problems",
        wins == all.size());
  }
}
