package io.dcatalyst.launcher.report;

import static io.dcatalyst.launcher.report.Html.text;

import io.dcatalyst.agent.recovery.Regrouping;
import io.dcatalyst.common.io.Decimals;
import io.dcatalyst.common.io.ShellWords;
import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.engine.host.Progress;
import io.dcatalyst.engine.table.TableJob;
import io.dcatalyst.launcher.predict.Scores;
import io.dcatalyst.launcher.regression.RegressionTable;
import io.dcatalyst.launcher.regression.TableText;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** {@code report.html}: one page on how a run went. */
public final class Report {
  private static final int MAX_CONFUSION_CLASSES = 40;

  private Report() {}

  public static void write(Path file, RunReport run) {
    write(file, run, Optional.empty());
  }

  /** A regression's results come first, and its run after them. */
  public static void write(Path file, RunReport run, Optional<RegressionTable> regression) {
    Page page =
        new Page(
            regression
                .map(table -> "Regression of " + table.study().formula().response().label())
                .orElse("DCatalyst on " + run.dataName()));
    boolean converged = run.outcome().status() == Outcome.Status.CONVERGED;
    String verdict =
        regression
            .flatMap(RegressionTable::separation)
            .map(cause -> "Not certified: " + cause + ".")
            .orElse(verdict(run));
    Regrouping.caveat(run.outcome())
        .ifPresent(caveat -> page.add(text(caveat).in("p", "class", "bad")));
    page.add(text(verdict).in("p", "id", "verdict", "class", converged ? "good" : "bad"));
    regression.ifPresentOrElse(table -> addFacts(page, run, table), () -> addFacts(page, run));
    addNotes(page, run);
    regression.ifPresent(table -> RegressionSection.addTo(page, table));
    SitesSection.addTo(page, TableJob.sites(run.outcome()));
    addConvergence(page, run.outcome());
    run.test().ifPresent(scores -> addScores(page, scores));
    new ValidationSection(run.outcome()).addTo(page);
    new AgentsSection(run).addTo(page);
    if (regression.isEmpty()) {
      WeightsSection.addTo(page, run.model());
    }
    page.heading("Repeat this run").code(ShellWords.join(run.command()));
    page.write(file);
  }

  private static String verdict(RunReport run) {
    Outcome outcome = run.outcome();
    String cost =
        Figures.count(outcome.rounds(), "round") + " and " + Figures.seconds(run.totalSeconds());
    boolean bounded = Double.isFinite(outcome.gap());
    String bound =
        "within a relative " + Decimals.significant(outcome.gap(), 2) + " of the optimum";
    return switch (outcome.status()) {
      case CONVERGED ->
          bounded
              ? "Certified: the objective is " + bound + ", after " + cost + "."
              : "Stopped after " + cost + ", with no relative gap: see the notes.";
      case OUT_OF_BUDGET, STALLED ->
          "Not certified: the run stopped after "
              + cost
              + (bounded ? ", known only to be " + bound + "." : ", with no bound on its error.");
      case DIVERGED ->
          "Not certified: the method diverged after " + cost + "; the best finite model was kept.";
    };
  }

  private static void addFacts(Page page, RunReport run) {
    Outcome outcome = run.outcome();
    List<Html> facts = new ArrayList<>();
    facts.add(fact("objective", Decimals.significant(outcome.objective(), 9)));
    facts.add(fact("algorithm", run.algorithm()));
    new TreeMap<>(outcome.parameters())
        .forEach((name, value) -> facts.add(fact(name, Decimals.significant(value, 4))));
    facts.add(fact("rows", Figures.count(Arrays.stream(outcome.rowsByAgent()).sum())));
    facts.add(fact("features", Figures.count(outcome.features())));
    if (outcome.labels().length > 0) {
      facts.add(fact("classes", Figures.count(outcome.labels().length)));
    }
    page.add(Html.join(facts).in("dl"));
  }

  private static void addFacts(Page page, RunReport run, RegressionTable table) {
    List<Html> facts = new ArrayList<>();
    facts.add(fact("rows used", Figures.count(Arrays.stream(run.outcome().rowsByAgent()).sum())));
    TableText.statistics(table).forEach((name, value) -> facts.add(fact(name, value)));
    facts.add(fact("error bounded by", table.bound()));
    page.code(table.title()).add(Html.join(facts).in("dl"));
  }

  private static Html fact(String name, String value) {
    return Html.join(List.of(text(name).in("dt"), text(value).in("dd"))).in("div");
  }

  private static void addNotes(Page page, RunReport run) {
    Set<String> notes = new LinkedHashSet<>(run.notes());
    notes.addAll(run.outcome().notes());
    run.test().ifPresent(scores -> notes.addAll(scores.notes()));
    if (!notes.isEmpty()) {
      page.heading("Notes").list(List.copyOf(notes));
    }
  }

  private static void addConvergence(Page page, Outcome outcome) {
    List<Progress> trace = outcome.trace();
    double[] rounds = trace.stream().mapToDouble(step -> (double) step.rounds()).toArray();
    double[] seconds = trace.stream().mapToDouble(Progress::seconds).toArray();
    boolean hasGap = trace.stream().anyMatch(step -> step.gap() > 0 && Double.isFinite(step.gap()));
    double[] y = trace.stream().mapToDouble(hasGap ? Progress::gap : Progress::objective).toArray();
    String name = hasGap ? "gap" : "objective";
    String title = hasGap ? "Relative gap against " : "Objective against ";
    Plot byRounds = new Plot(title + "rounds", "rounds", name).curve(name, rounds, y);
    Plot byTime = new Plot(title + "time", "seconds of solving", name).curve(name, seconds, y);
    page.heading("Convergence").plots(byRounds.logY(), byTime.logY());
  }

  private static void addScores(Page page, Scores scores) {
    List<Html> facts = new ArrayList<>();
    scores
        .metrics()
        .forEach((metric, value) -> facts.add(fact(metric.title(), metric.format(value))));
    facts.add(fact("rows", Figures.count(scores.rows())));
    page.heading("Test scores").add(Html.join(facts).in("dl"));
    scores
        .confusion()
        .filter(confusion -> confusion.labels().length <= MAX_CONFUSION_CLASSES)
        .ifPresent(
            confusion ->
                page.paragraph("A row for each true label, and a column for each prediction:")
                    .add(Page.tableOf(shaded(confusion)).in("div", "class", "matrix")));
  }

  /** Each count is shaded by its share of its row. */
  private static List<List<Html>> shaded(Scores.Confusion confusion) {
    List<List<String>> texts = confusion.cells();
    List<List<Html>> cells = new ArrayList<>();
    cells.add(texts.get(0).stream().map(Html::text).toList());
    for (int a = 0; a < confusion.labels().length; a++) {
      long[] counts = confusion.counts()[a];
      long total = Math.max(1, Arrays.stream(counts).sum());
      List<Html> row = new ArrayList<>(List.of(text(texts.get(a + 1).get(0))));
      for (long count : counts) {
        String shade = "--share:" + 100 * count / total;
        row.add(text(Figures.count(count)).in("div", "style", shade));
      }
      cells.add(row);
    }
    return cells;
  }
}
