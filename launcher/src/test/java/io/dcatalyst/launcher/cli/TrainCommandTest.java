package io.dcatalyst.launcher.cli;

import static io.dcatalyst.launcher.testing.Cli.json;
import static io.dcatalyst.launcher.testing.Cli.read;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.dcatalyst.agent.job.FolderLock;
import io.dcatalyst.common.io.Json;
import io.dcatalyst.common.model.Model;
import io.dcatalyst.common.model.ModelFiles;
import io.dcatalyst.launcher.testing.Cli;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(180)
class TrainCommandTest {
  @TempDir Path folder;
  private Path data;
  private Path out;

  @BeforeEach
  void writeData() {
    data = Cli.writeRows(folder.resolve("rows.svm"), 200, 1, 1, 2, 0.5);
    out = folder.resolve("out put");
  }

  private Cli train(Path file, String options) {
    return Cli.run("train", file, "--runtime threads --out", out, options);
  }

  private Model model() {
    return ModelFiles.read(out, note -> {});
  }

  @Test
  void aRunLeavesItsFilesAndASummary() {
    Cli run =
        Cli.run("train", data, "--runtime threads --topology ring --test", data, "--out", out)
            .exits(0);
    assertThat(run.out())
        .startsWith("Converged: the objective is certified")
        .contains("accuracy", "200 rows");
    assertThat(run.err()).contains("200 rows on 4 agents", "round ");
    assertThat(out.toFile().list())
        .contains("model.txt", "model.json", "result.json", "trace.csv", "report.html");
    assertThat(out.resolve("agents/3").toFile().list()).contains("pid", "agent.log");
    Map<String, Object> result = json(out.resolve("result.json"));
    assertThat(result)
        .containsEntry("status", "converged")
        .containsEntry("rows", 200)
        .containsEntry("features", 3);
    assertThat((Double) result.get("gap")).isBetween(0.0, 1e-6);
    assertThat(Cli.ofAgents(out, "rows")).containsOnly(50);
    assertThat(Cli.ofAgents(out, "peers"))
        .containsExactly(List.of(1, 3), List.of(0, 2), List.of(1, 3), List.of(0, 2));
    List<String> trace = read(out.resolve("trace.csv")).lines().toList();
    assertThat(trace.get(0))
        .isEqualTo("iteration,rounds,bytes_sent,row_gradients,seconds,objective,gap");
    assertThat(trace.get(trace.size() - 1))
        .contains("," + result.get("rounds") + "," + result.get("bytes_sent") + ",");
  }

  /** The sample was written by release 0.1.0, and must never be made again. */
  @Test
  void resultJsonKeepsEveryFieldOfItsFirstFormat() throws IOException {
    Cli.run("train", data, "--runtime threads --agents 2 --test", data, "--out", out).exits(0);
    try (InputStream sample = getClass().getResourceAsStream("result-format-1.json")) {
      Map<String, Object> first = Json.read("sample", new String(sample.readAllBytes(), UTF_8));
      // Which constants there are is up to the method.
      first.put("constants", Map.of("rho", 0.0));
      assertSameShape("", first, json(out.resolve("result.json")));
    }
  }

  private static void assertSameShape(String path, Object old, Object now) {
    if (old instanceof Map<?, ?> map) {
      assertThat(now).as(path).isInstanceOf(Map.class);
      map.forEach(
          (key, value) -> assertSameShape(path + "/" + key, value, ((Map<?, ?>) now).get(key)));
    } else if (old instanceof List<?> list) {
      assertThat(now).as(path).isInstanceOf(List.class);
      if (!list.isEmpty()) {
        assertSameShape(path + "/0", list.get(0), ((List<?>) now).get(0));
      }
    } else {
      assertThat(now).as(path).isInstanceOf(old instanceof Number ? Number.class : old.getClass());
    }
  }

  @ParameterizedTest
  @CsvSource({"1", "2", "9"})
  void anyNumberOfAgentsReachesTheSameOptimum(int agents) {
    Path few = Cli.writeRows(folder.resolve("few.svm"), 6, 2, 1, 1);
    train(few, "--agents 3").exits(0);
    double objective = (Double) json(out.resolve("result.json")).get("objective");
    train(few, "--agents " + agents).exits(0);
    assertThat((Double) json(out.resolve("result.json")).get("objective"))
        .isCloseTo(objective, within(1e-6));
    assertThat(out.resolve("agents").toFile().list()).hasSize(agents);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --l2 -1 | --l2 -1: expected a number, 0 or more
          --loss hinge | hinge
          --algorithm newton | --algorithm newton
          --set delta | NAME=VALUE
          --agents 0 | --agents
          --agents many | --agents
          --topology torus | torus
          --partition random | --partition random
          --runtime docker | --runtime docker
          --peer-timeout soon | --peer-timeout soon
          --peer-timeout 0s | --peer-timeout must be
          --test nowhere.svm | cannot read nowhere.svm: no such file
          --tolerance 1 | Unknown option
          --resume | holds no earlier run
          """)
  void badUsageExits2AndNamesTheCause(String options, String message) {
    assertThat(train(data, options).exits(2).err()).startsWith("error: ").contains(message);
    assertThat(out.resolve("model.txt")).doesNotExist();
  }

  @Test
  void badDataExits2AndLeavesTheEarlierResultsAlone() throws IOException {
    train(data, "--seed 0").exits(0);
    String model = read(out.resolve("model.txt"));
    String result = read(out.resolve("result.json"));
    Path malformed = Files.writeString(folder.resolve("bad.svm"), "1 1:1\n-1 1:NaN\n");
    assertThat(train(malformed, "--seed 0").exits(2).err()).contains("bad.svm, line 2");
    Path oneClass = Files.writeString(folder.resolve("one.svm"), "1 1:1\n1 1:2\n");
    assertThat(train(oneClass, "--seed 0").exits(2).err())
        .containsOnlyOnce("error: ")
        .contains("class");
    assertThat(train(folder, "--seed 0").exits(2).err()).contains("it is a folder");
    assertThat(Cli.run("train --out", out).exits(2).err()).contains("needs a DATA file");
    assertThat(read(out.resolve("model.txt"))).isEqualTo(model);
    assertThat(read(out.resolve("result.json"))).isEqualTo(result);
  }

  @Test
  void aGraphInTwoPartsIsRefused() throws IOException {
    Path edges = Files.writeString(folder.resolve("edges.txt"), "0 1\n2 3\n");
    assertThat(Cli.run("train", data, "--out", out, "--topology", edges).exits(2).err())
        .contains("connected");
  }

  @Test
  void anUnwritableOrOccupiedFolderIsRefusedBeforeAnyWork() {
    assertThat(Cli.run("train", data, "--out", data.resolve("below")).exits(2).err())
        .startsWith("error: cannot write " + data.resolve("below"));
    try (FolderLock unused = FolderLock.take(out, Duration.ZERO, "")) {
      assertThat(train(data, "--seed 0").exits(2).err()).contains("another run is using " + out);
    }
  }

  @Test
  void resumeRefusesChangesAndSaysWhich() throws IOException {
    train(data, "--l2 0.1").exits(0);
    String model = read(out.resolve("model.txt"));
    assertThat(train(data, "--resume --l2 0.2 --intercept").exits(2).err())
        .contains("--l2 was 0.1, and is now 0.2", "--intercept was false, and is now true");
    assertThat(train(data, "--resume").exits(2).err())
        .contains("--l2 was 0.1, and is now not given");
    assertThat(train(data, "--resume --l2 0.1 --agents 5").exits(2).err())
        .contains("--agents was 4, and is now 5");
    Path edited =
        Files.writeString(folder.resolve("edited.svm"), read(data).replaceFirst("1:[^ ]+", "1:7"));
    assertThat(train(edited, "--resume --l2 0.1").exits(2).err()).contains("the data has changed");

    Path respelt =
        Files.writeString(folder.resolve("moved.svm"), read(data).replace("\n", " \r\n"));
    train(respelt, "--resume --l2 1e-1 --peer-timeout 1m").exits(0);
    assertThat(read(out.resolve("model.txt"))).isEqualTo(model);
  }

  @Test
  void columnsOfWidelyDifferentScaleConvergeOrSaySo() throws IOException {
    Path scaled = Cli.writeRows(folder.resolve("scaled.svm"), 200, 3, 1e-4, 1, 1e4);
    train(scaled, "--l2 1e-9").exits(0);
    double objective = (Double) json(out.resolve("result.json")).get("objective");
    double[] w = model().weights();
    double loss = 0;
    for (String line : Files.readAllLines(scaled)) {
      String[] words = line.split("[ :]", -1);
      double score = 0;
      for (int k = 0; k < 3; k++) {
        score += w[k] * Double.parseDouble(words[2 + 2 * k]);
      }
      loss +=
          Math.log1p(Math.exp(-Double.parseDouble(words[0]) * model().labels()[0] * score)) / 200;
    }
    assertThat(loss + 0.5e-9 * (w[0] * w[0] + w[1] * w[1] + w[2] * w[2]))
        .as("the objective of the written weights, on the user's own columns")
        .isCloseTo(objective, within(1e-12));

    Cli slow = train(scaled, "--l2 1e-9 --algorithm extra --max-rounds 300").exits(3);
    assertThat(slow.err()).contains("warning: the model is not certified");
    Map<String, Object> result = json(out.resolve("result.json"));
    assertThat(result)
        .containsEntry("status", "not-converged")
        .containsEntry("stopped_by", "budget");
    assertThat((Double) ((Map<?, ?>) result.get("constants")).get("L_max")).isGreaterThan(1e6);
    assertThat((Double) result.get("objective")).isGreaterThan(objective);
  }

  @Test
  void theInterceptIsNotPenalizedAndTheModelSaysSo() throws IOException {
    // With x = ±1 and y = 1000 ± 2, the intercept is 1000 and w = 2 / (1 + l2).
    Path shifted =
        Files.writeString(folder.resolve("shifted.svm"), "1002 1:1\n998 1:-1\n".repeat(4));
    train(shifted, "--loss squared --l2 3 --intercept --tol 1e-12").exits(0);
    assertThat(model().weights()).containsExactly(new double[] {0.5, 1000}, within(1e-5));
    assertThat(read(out.resolve("model.json"))).contains("the intercept is not penalized");
  }

  @Test
  void anIndexZeroInOneShardMakesAllShardsZeroBased() throws IOException {
    String rows = "1 1:1 2:0.5\n-1 1:-1\n1 2:2\n-1 1:0.25 2:-1\n1 1:3\n-1 0:1 2:1\n";
    String shifted =
        Pattern.compile("(\\d):")
            .matcher(rows)
            .replaceAll(m -> (Integer.parseInt(m.group(1)) + 1) + ":");
    train(
            Files.writeString(folder.resolve("one.svm"), shifted),
            "--agents 3 --partition contiguous")
        .exits(0);
    double[] expected = model().weights();
    Cli run =
        train(
            Files.writeString(folder.resolve("zero.svm"), rows),
            "--agents 3 --partition contiguous");
    assertThat(run.exits(0).err()).contains("zero-based");
    assertThat(model().weights()).containsExactly(expected, within(1e-3));
    assertThat(model().firstIndex()).isZero();
  }

  @Test
  void anIndexZeroInTheTestFileCountsToo() throws IOException {
    Path test = Files.writeString(folder.resolve("test.svm"), "1 0:1 1:2\n");
    assertThat(
            Cli.run("train", data, "--runtime threads --test", test, "--out", out).exits(0).err())
        .contains("zero-based");
    assertThat(model().features()).isEqualTo(4);
  }

  @Test
  void helpHasExamplesAndVersionANumber() {
    assertThat(Cli.run("--help").exits(0).out()).contains("Examples:", "train", "demo", "agent");
    assertThat(Cli.run("train --help").exits(0).out())
        .contains("Examples:", "--peer-timeout", "--l2");
    assertThat(Cli.run("--version").exits(0).out()).matches("dcatalyst \\d+\\.\\d+\\.\\d+\\S*\\R");
    assertThat(Cli.run("trian").exits(2).err()).contains("dcatalyst train");
  }

  @Test
  void anAgentNamesAPortInUse() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      String address = "127.0.0.1:" + taken.getLocalPort();
      assertThat(Cli.run("agent --listen", address, "--state", out).exits(2).err())
          .contains("cannot listen on " + address, "in use");
    }
    assertThat(Cli.run("agent --listen 7400 --state", out).exits(2).err())
        .contains("expected HOST:PORT");
  }
}
