package io.dcatalyst.launcher.experiment;

import static io.dcatalyst.launcher.experiment.ExperimentNumbers.count;
import static io.dcatalyst.launcher.experiment.ExperimentNumbers.small;

import com.google.common.collect.ImmutableSortedMap;
import com.google.common.collect.Maps;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.io.AtomicFiles;
import io.dcatalyst.common.io.Decimals;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.Overrides;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.engine.TrainingProgram;
import io.dcatalyst.engine.catalog.Algorithms;
import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.engine.host.Progress;
import io.dcatalyst.launcher.report.Page;
import io.dcatalyst.launcher.report.Plot;
import io.dcatalyst.launcher.run.TrainResult;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Several methods on one problem of a user's, judged by the certificate alone. */
public final class Comparison {
  private final Map<String, TrainResult> results = new LinkedHashMap<>();

  /**
   * Each method's spec, with the part of {@code --set} that it takes. Whatever can be refused is
   * refused here, before any method has run.
   */
  public static Map<String, TrainingSpec> specs(TrainingSpec shared, List<String> algorithms) {
    if (shared.find(Options.CV).isPresent()) {
      throw new InputException(
          "compare takes one problem, so no --cv; choose its penalties with train");
    }
    Map<String, Double> given = shared.get(Options.SET).values();
    Set<String> unused = new HashSet<>(given.keySet());
    Map<String, TrainingSpec> specs = new LinkedHashMap<>();
    for (String name : algorithms) {
      Set<String> taken = Algorithms.named(name).map(Algorithms::parameters).orElse(Set.of());
      Overrides own =
          new Overrides(ImmutableSortedMap.copyOf(Maps.filterKeys(given, taken::contains)));
      TrainingSpec spec = shared.with(Options.ALGORITHM, name).with(Options.SET, own);
      TrainingProgram.check(spec);
      specs.put(name, spec);
      unused.removeAll(taken);
    }
    if (!unused.isEmpty()) {
      throw new InputException(
          "--set " + unused.iterator().next() + ": none of these methods takes it");
    }
    return specs;
  }

  public void add(String algorithm, TrainResult result) {
    results.put(algorithm, result);
  }

  /** The first row holds the headings. */
  public List<List<String>> table() {
    List<List<String>> table = new ArrayList<>();
    table.add(
        List.of("method", "result", "objective", "gap", "rounds", "passes", "MB sent", "seconds"));
    results.forEach(
        (name, result) ->
            table.add(
                List.of(
                    name,
                    verdict(result.outcome()),
                    Decimals.significant(result.outcome().objective(), 10),
                    small(result.outcome().gap()),
                    count((double) result.outcome().rounds()),
                    count((double) result.rowGradients() / (double) result.rows()),
                    count((double) result.bytesSent() / 1e6),
                    count(result.seconds().solve()))));
    return table;
  }

  private static String verdict(Outcome outcome) {
    return switch (outcome.status()) {
      case CONVERGED -> "converged";
      case OUT_OF_BUDGET, STALLED -> "not converged";
      case DIVERGED -> "diverged";
    };
  }

  /** Writes {@code compare.csv} and {@code compare.html}, and returns the latter. */
  public Path write(Path out, String dataName) {
    // With no penalty there is no gap, and the objective is all there is to show.
    boolean certified = results.values().stream().anyMatch(r -> !Double.isNaN(r.outcome().gap()));
    String measure = certified ? "relative gap" : "objective";
    Plot byRounds = new Plot("Communication", Curve.Cost.ROUNDS.unit, measure).logX().logY();
    Plot byPasses = new Plot("Computation", Curve.Cost.PASSES.unit, measure).logX().logY();
    StringBuilder csv = new StringBuilder("method,rounds,bytes_sent,passes,objective,gap\n");
    results.forEach(
        (name, result) -> {
          List<Progress> tests = fresh(result.trace());
          double[] passes = tests.stream().mapToDouble(p -> passes(p, result)).toArray();
          double[] y =
              tests.stream().mapToDouble(p -> certified ? p.gap() : p.objective()).toArray();
          byRounds.curve(name, tests.stream().mapToDouble(Progress::rounds).toArray(), y);
          byPasses.curve(name, passes, y);
          tests.forEach(p -> csv.append(line(name, p, result)).append('\n'));
        });
    AtomicFiles.writeString(out.resolve("compare.csv"), csv.toString());
    Path page = out.resolve("compare.html");
    new Page("Methods compared on " + dataName)
        .table(table())
        .plots(byRounds, byPasses)
        .paragraph(
            "Rounds and passes include each method's set-up and its stopping tests. A gap bounds"
                + " the objective's relative error; auto's is an estimate until its last point."
                + " Passes count gradients only, so they omit the Hessians of auto.")
        .write(page);
    return page;
  }

  /** Between two stopping tests, a trace repeats the last one's figures. */
  private static List<Progress> fresh(List<Progress> trace) {
    List<Progress> fresh = new ArrayList<>();
    Progress last = new Progress(0, 0, 0, 0, 0, Double.NaN, Double.NaN);
    for (Progress row : trace) {
      if (Double.compare(row.objective(), last.objective()) != 0
          || Double.compare(row.gap(), last.gap()) != 0) {
        fresh.add(row);
      }
      last = row;
    }
    return fresh;
  }

  private static double passes(Progress progress, TrainResult result) {
    return (double) progress.rowGradients() / (double) result.rows();
  }

  private static String line(String name, Progress p, TrainResult result) {
    List<String> numbers =
        Stream.of(passes(p, result), p.objective(), p.gap())
            .map(value -> Double.isFinite(value) ? Decimals.shortest(value) : "")
            .toList();
    return name + "," + p.rounds() + "," + p.bytesSent() + "," + String.join(",", numbers);
  }
}
