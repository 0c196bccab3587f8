package io.dcatalyst.launcher.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.common.testing.Shared;
import io.dcatalyst.engine.host.Outcome.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Drawn studies against a real R. {@code -Dstudies=N} and {@code -Dfirst=SEED} draw others. */
@Tag("slow")
class RegressionAgainstRTest {
  private static final int FIRST = Integer.getInteger("first", 0);
  private static final int STUDIES = Integer.getInteger("studies", 49);

  private static final String SPREAD = "spread";

  @TempDir Path folder;
  private int compared;

  /** A term's estimate, standard error, p-value and robust error. */
  private record Answer(
      List<String> terms, List<double[]> numbers, Map<String, Double> statistics) {
    /** R stops somewhere on the way to infinity, with scores that the drawn rows cannot explain. */
    boolean runsAway() {
      return statistics.get(SPREAD) > 15;
    }
  }

  @Test
  void matches() throws Exception {
    Shared.require(hasR(), "R with MASS and survival is not installed");
    List<DrawnStudy> studies =
        IntStream.range(FIRST, FIRST + STUDIES).mapToObj(DrawnStudy::new).toList();
    List<String> listing = new ArrayList<>();
    List<List<Path>> files = new ArrayList<>();
    for (DrawnStudy study : studies) {
      files.add(study.write(folder.resolve("" + study.seed)));
      listing.add(
          study.seed + "\t" + study.family + "\t" + study.formula + "\t" + study.relevelled);
    }
    Files.write(folder.resolve("studies.tsv"), listing);
    Path script = Path.of(getClass().getResource("/regression/answers.R").toURI());
    assertThat(rscript(script.toString(), folder.toString())).isZero();
    List<String> failures = new ArrayList<>();
    for (int i = 0; i < studies.size(); i++) {
      try {
        compare(studies.get(i), files.get(i));
      } catch (AssertionError | RuntimeException failure) {
        failures.add("\n" + studies.get(i) + ": " + failure);
      }
    }

    assertThat(failures).isEmpty();
    assertThat(compared).as("studies with finite estimates").isGreaterThan(STUDIES * 2 / 3);
  }

  private void compare(DrawnStudy study, List<Path> files) throws IOException {
    TrainingSpec spec = study.spec("");
    InMemoryStudy plain = InMemoryStudy.fit(spec, files);
    List<String> lines = Files.readAllLines(folder.resolve(study.seed + "/answer.tsv"));
    if (lines.get(0).startsWith("error")) {
      // R never shortens a step that raises the deviance, so it also fails where there is an
      // answer.
      return;
    }
    Answer answer = parse(lines);
    assertThat(plain.table().terms()).isEqualTo(answer.terms());
    assertThat(plain.status())
        .as("%s", plain.notes())
        .isEqualTo(answer.runsAway() ? Status.DIVERGED : Status.CONVERGED);
    if (answer.runsAway()) {
      return;
    }
    assertThat(plain.rounds())
        .as("rounds")
        .isLessThanOrEqualTo(study.family.startsWith("neg") ? 60 : 25);
    List<TermRow> rows = plain.table().rows();
    List<TermRow> robust =
        RegressionTable.of(
                spec, InMemoryStudy.run(spec.with(Options.ROBUST, true), files, study.graph))
            .orElseThrow()
            .rows();
    for (int j = 0; j < rows.size(); j++) {
      double[] expected = answer.numbers().get(j);
      TermRow row = rows.get(j);
      String what = row.term();
      if (Double.isNaN(expected[0])) {
        assertThat(row.estimate()).as(what).isNaN();
      } else {
        assertThat(row.estimate()).as(what).isCloseTo(expected[0], within(1e-6 * expected[1]));
        assertClose(what + ", error", row.standardError(), expected[1], 1e-6);
        assertClose(what + ", p", row.pValue(), expected[2], 1e-3);
        assertClose(what + ", robust error", robust.get(j).standardError(), expected[3], 1e-6);
      }
    }
    Map<String, Double> statistics = plain.table().estimates().statistics();
    answer.statistics().remove(SPREAD);
    answer
        .statistics()
        .forEach((name, value) -> assertClose(name, statistics.get(name), value, 1e-6));
    compared++;
  }

  private static void assertClose(String what, Double actual, double expected, double share) {
    assertThat(actual).as(what).isCloseTo(expected, within(share * Math.abs(expected) + 1e-300));
  }

  private static Answer parse(List<String> lines) {
    Answer answer = new Answer(new ArrayList<>(), new ArrayList<>(), new TreeMap<>());
    for (String line : lines) {
      List<String> cells = List.of(line.split("\t", -1));
      double[] numbers = cells.stream().skip(2).mapToDouble(Double::parseDouble).toArray();
      if (cells.get(0).equals("term")) {
        answer.terms().add(cells.get(1));
        answer.numbers().add(numbers);
      } else {
        answer.statistics().put(cells.get(1), numbers[0]);
      }
    }
    return answer;
  }

  private static boolean hasR() throws InterruptedException {
    try {
      return rscript("-e", "library(MASS); library(survival)") == 0;
    } catch (IOException notInstalled) {
      return false;
    }
  }

  private static int rscript(String... arguments) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of("Rscript"));
    command.addAll(List.of(arguments));
    Process process =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    try {
      return process.waitFor(20, TimeUnit.MINUTES) ? process.exitValue() : -1;
    } finally {
      process.destroy();
    }
  }
}
