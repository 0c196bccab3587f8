package io.dcatalyst.launcher.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dcatalyst.common.graph.Topologies;
import io.dcatalyst.common.model.Model;
import io.dcatalyst.common.model.SparseWeights;
import io.dcatalyst.common.shard.WeightLayout;
import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.engine.host.Outcome.Status;
import io.dcatalyst.engine.host.Progress;
import io.dcatalyst.launcher.predict.Scores;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The pages are left in {@code target/reports}, to be looked at. */
@Tag("slow")
class ReportTest {
  private static final Path FOLDER = Path.of("target", "reports").toAbsolutePath();
  private static final String NAME = "<b>&\"x";
  private static final String NOTE = "</script><script>console.error('ran')</script><!-- it's";

  private static Browser browser;

  @BeforeAll
  static void startBrowser() {
    browser = new Browser();
  }

  @AfterAll
  static void stopBrowser() {
    if (browser != null) {
      browser.close();
    }
  }

  /** A run in which the middle agent is slow. */
  private static Path report(String topology, int agents, Status status, double gap, int steps) {
    List<Progress> trace = new ArrayList<>();
    for (int k = 1; k <= steps; k++) {
      double done = (double) k / steps;
      trace.add(new Progress(k, 5L * k, 0, 0, 4 * done, 0.7 - done / 3, Math.pow(gap, done)));
    }
    double[] labels = {1, -1};
    double[] weights = {0.5, 0, -2, 0.01, 1.25, 0.75};
    long[] rows = new long[agents];
    Arrays.fill(rows, 8140);
    double[] waited = IntStream.range(0, agents).mapToDouble(i -> 3 + i % 3 * 0.2).toArray();
    waited[agents / 2] = 0.2;
    Map<String, double[]> tables =
        Map.of(
            "cv.l2", new double[] {0.1, 0.01, 0.001, 1e-4},
            "cv.l1", new double[4],
            "cv.score", new double[] {0.41, 0.35, 0.33, 0.34},
            "cv.error", new double[] {0.2, 0.17, 0.15, 0.16});
    Outcome outcome =
        new Outcome(
            status,
            SparseWeights.of(new WeightLayout(5, 1, true), weights),
            labels,
            1,
            0.3233795825,
            gap,
            5L * steps,
            0,
            0,
            rows,
            Map.of("l2", 0.001, "l1", 0.0),
            Map.of(),
            tables,
            Map.of(),
            List.of(NOTE),
            trace);
    Scores scores =
        new Scores(
            2000,
            Map.of(Scores.Metric.ACCURACY, 0.85),
            Optional.of(
                new Scores.Confusion(
                    new double[] {-1, 1},
                    List.of("-1", "1"),
                    new long[][] {{1400, 100}, {200, 300}})),
            List.of());
    Path page = FOLDER.resolve(topology + "-" + agents + ".html");
    Report.write(
        page,
        new RunReport(
            NAME,
            "auto",
            List.of("dcatalyst", "train", NAME, "--test", "it's $HOME", "--topology", topology),
            outcome,
            Model.trained("logistic", false, labels, 5, true, weights, 1),
            Topologies.create(topology, agents, "metropolis", 0),
            waited,
            5.1,
            Optional.of(scores),
            List.of()));
    return page;
  }

  @ParameterizedTest
  @ValueSource(ints = {1280, 360})
  void tellsOfTheRunAndKeepsUsersTextAsText(int width) {
    browser.open(report("ring", 8, Status.CONVERGED, 3.2e-7, 14), width);

    assertThat(browser.texts("h1, head > title")).containsOnly("DCatalyst on " + NAME).hasSize(2);
    assertThat(browser.texts("b")).isEmpty();
    assertThat(browser.texts("li")).containsExactly(NOTE);
    assertThat(browser.texts("#verdict").get(0)).contains("Certified", "3.2e-07", "70 rounds");
    assertThat(browser.inkByPlot()).hasSize(3).allMatch(pixels -> pixels > 100);
    assertThat(browser.texts("svg g")).hasSize(8);
    assertThat(browser.texts("svg .alert title"))
        .containsExactly("agent 4: 8,140 rows, waited 0.2 s");
    assertThat(browser.texts("dd")).contains("85.0000%", "65,120");
    assertThat(browser.texts("tr"))
        .contains("-1 1,400 100", "0.001 0.33 15.00% chosen")
        .containsSequence("3 -2", "5 1.25", "1 0.5", "4 0.01");
    assertThat(browser.texts("pre"))
        .containsExactly("dcatalyst train '<b>&\"x' --test 'it'\\''s $HOME' --topology ring");
  }

  @ParameterizedTest
  @CsvSource({
    "path, 1, CONVERGED, NaN, 1, no relative gap",
    "star, 9, DIVERGED, 1e250, 30, diverged",
    "grid, 20, CONVERGED, 0, 0, Certified",
    "expander, 256, OUT_OF_BUDGET, 0.002, 20000, known only to be within a relative 0.002"
  })
  void copesWithUnusualRuns(
      String topology, int agents, Status status, double gap, int steps, String verdict)
      throws IOException {
    Path page = report(topology, agents, status, gap, steps);
    browser.open(page, 360);

    assertThat(browser.texts("#verdict").get(0)).contains(verdict);
    assertThat(browser.texts("svg g")).hasSize(agents);
    assertThat(browser.texts("main").get(0)).doesNotContain("NaN", "Infinity");
    assertThat(Files.size(page)).isLessThan(300_000);
  }

  @Test
  void aPlotReadsOutValuesAndZooms() {
    double[] x = {0, 1, 2, 3, 4, 5, 6, 7, 8};
    double[] y = Arrays.stream(x).map(v -> Math.pow(10, -v)).toArray();
    Path page = FOLDER.resolve("readout.html");
    new Page("Readout").plots(new Plot("Gap", "x", "y").logY().curve("gap", x, y)).write(page);
    browser.open(page, 800);

    browser.pointAt(".u-over");
    assertThat(browser.texts(".u-value")).containsExactly("4", "1e-4");
    browser.drag(165);
    browser.pointAt(".u-over");
    assertThat(browser.texts(".u-value")).containsExactly("5", "1e-5");
  }

  @Test
  void theBrowserWouldNoticeARequest() {
    Path page = FOLDER.resolve("request.html");
    new Page("Request").add(Html.text("").in("img", "src", "missing.png")).write(page);

    assertThatThrownBy(() -> browser.open(page, 800)).hasMessageContaining("missing.png");
  }

  @Test
  void drawsManyCurvesThatShareNoPoints() {
    Plot plot = new Plot(NAME, NAME, "error").logY();
    for (int c = 1; c <= 12; c++) {
      int stride = c;
      double[] x = IntStream.range(0, 2000).mapToDouble(i -> 1.0 * i * stride).toArray();
      plot.curve(
          NAME + c,
          x,
          Arrays.stream(x)
              .map(v -> Math.exp(-v / 80 / stride) * (1.2 + Math.sin(v / 300)))
              .toArray());
    }
    Path page = FOLDER.resolve("curves.html");
    new Page("Curves").plots(plot, new Plot("Empty", "x", "y")).write(page);
    browser.open(page, 1280);

    assertThat(browser.texts(".u-legend .u-label")).contains(NAME + 1, NAME + 12);
    assertThat(browser.inkByPlot()).singleElement().matches(pixels -> pixels > 1000);
  }
}
