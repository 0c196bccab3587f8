package io.dcatalyst.launcher.compatibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.common.io.Resources;
import io.dcatalyst.launcher.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs that release 0.1.0 left unfinished go on. Each archive has generated rows and the output
 * folder as SIGKILL left it, and must never be made again. The optima are from SciPy's L-BFGS-B.
 */
class ReleasedRunsTest {
  @TempDir Path folder;

  @Test
  void aKilledRunGoesOnFromWhereItWas() throws IOException {
    double optimum = 0.28578916270739674;

    Map<String, Object> result =
        resume("killed", "--intercept --l2 0.001 --l1 0.002 --tol 1e-10", 4, 24);

    assertThatTheClockWentOn();
    assertThat(number(result.get("objective"))).isCloseTo(optimum, within(1e-10 * optimum));
    // A solver that had lost its state would be back at 0.378, as after its first iteration.
    assertThat(trace())
        .filteredOn(row -> Long.parseLong(row[1]) > 24)
        .map(row -> Double.parseDouble(row[5]))
        .isNotEmpty()
        .allMatch(objective -> objective < 1.001 * optimum);
  }

  @Test
  void aRunKilledAmongItsFoldsChoosesAsTheReleaseWouldHave() throws IOException {
    double optimum = 0.2917959732273312;

    Map<String, Object> result = resume("killed-in-cv", "--cv 3 --l2 0.1,0.01,0.001", 3, 10);

    assertThatTheClockWentOn();
    assertThat(number(result.get("objective"))).isCloseTo(optimum, within(1e-6 * optimum));
    List<?> scores = (List<?>) ((Map<?, ?>) result.get("tables")).get("cv.score");
    assertThat(scores.stream().mapToDouble(ReleasedRunsTest::number).toArray())
        .containsExactly(new double[] {0.435748, 0.357843, 0.338632}, within(2e-4));
  }

  /** A new job on these 60 rows of 1,100 features would run {@code splitting}. */
  @Test
  void aKilledRunOnWideRowsGoesOn() throws IOException {
    double optimum = 0.09616335239940374;

    Map<String, Object> result = resume("killed-wide", "--l2 0.001 --l1 0.0005 --tol 1e-10", 2, 8);

    assertThat(number(result.get("objective"))).isCloseTo(optimum, within(1e-10 * optimum));
    // The release had reported 0.253, and a solver that had lost its state would be above that.
    assertThat(trace())
        .filteredOn(row -> Long.parseLong(row[1]) > 8)
        .map(row -> Double.parseDouble(row[5]))
        .isNotEmpty()
        .allMatch(objective -> objective < 0.2531);
  }

  private Map<String, Object> resume(String run, String options, int agents, int savedRound)
      throws IOException {
    unpack(run);
    Path out = folder.resolve("out");
    String cluster = "--topology path --runtime threads --agents " + agents;

    Cli.run("train", folder.resolve("rows.svm"), options, cluster, "--resume --out", out).exits(0);

    for (int agent = 0; agent < agents; agent++) {
      assertThat(Cli.read(out.resolve("agents/" + agent + "/agent.log")))
          .contains("epoch 1 starts from checkpoint-0-" + savedRound);
    }
    return Cli.json(out.resolve("result.json"));
  }

  /** For the runs that were suspended for 70 seconds before they saved. */
  private void assertThatTheClockWentOn() {
    assertThat(Double.parseDouble(trace().get(trace().size() - 1)[4])).isGreaterThan(70);
  }

  /** Iteration, rounds, bytes, gradients, seconds, objective and gap. */
  private List<String[]> trace() {
    return Cli.read(folder.resolve("out/trace.csv"))
        .lines()
        .skip(1)
        .map(line -> line.split(",", -1))
        .toList();
  }

  private void unpack(String run) throws IOException {
    try (ZipInputStream zip =
        new ZipInputStream(Resources.getResource("released/0.1.0/" + run + ".zip").openStream())) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        if (entry.isDirectory()) {
          Files.createDirectories(folder.resolve(entry.getName()));
        } else {
          Files.copy(zip, folder.resolve(entry.getName()));
        }
      }
    }
  }

  private static double number(Object value) {
    return ((Number) value).doubleValue();
  }
}
