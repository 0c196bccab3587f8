package io.dcatalyst.launcher.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.io.AtomicFiles;
import io.dcatalyst.common.model.Model;
import io.dcatalyst.common.model.ModelFiles;
import io.dcatalyst.common.testing.Shared;
import io.dcatalyst.common.testing.TestData;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

class PredictCommandTest {
  @TempDir Path folder;
  private StringWriter stdout = new StringWriter();
  private StringWriter stderr = new StringWriter();

  private static String[] words(Object... arguments) {
    return Arrays.stream(arguments).map(Object::toString).toArray(String[]::new);
  }

  private void predict(Object... arguments) {
    stdout = new StringWriter();
    stderr = new StringWriter();
    PredictCommand command = new PredictCommand();
    new CommandLine(command)
        .setOut(new PrintWriter(stdout))
        .setErr(new PrintWriter(stderr))
        .parseArgs(words(arguments));
    assertThat(command.call()).isZero();
  }

  private void liblinear(Object... command) throws Exception {
    Shared.require(Files.exists(Path.of("/usr/bin/" + command[0])), "liblinear-tools is missing");
    Process process = new ProcessBuilder(words(command)).start();
    assertThat(process.waitFor(1, TimeUnit.MINUTES) && process.exitValue() == 0).isTrue();
  }

  private Path file(String name, String text) {
    AtomicFiles.writeString(folder.resolve(name), text);
    return folder.resolve(name);
  }

  /** Scores a row as its first feature less its second. */
  private Path model(String loss, int indexBase, double... labels) {
    Model model = Model.trained(loss, false, labels, 2, false, new double[] {1, -1}, indexBase);
    ModelFiles.write(folder.resolve("model.txt"), model, Map.of(), Map.of());
    return folder.resolve("model.txt");
  }

  @ParameterizedTest
  @CsvSource({
    "heart_scale, 0 1 2 3 4 5 6 7",
    "glass.scale, 0 2 4 6",
    "housing_scale, 11 12 13",
  })
  @Tag("slow")
  void agreesWithLiblinearOnItsModelsAndOnOurs(String name, String solvers) throws Exception {
    Path data = TestData.file(name);
    Path theirModel = folder.resolve("theirs.model");
    Path ourModel = folder.resolve("model.txt");
    Path theirs = folder.resolve("theirs");
    Path ours = folder.resolve("ours");
    for (String solver : solvers.split(" ", -1)) {
      for (String bias : List.of("-1", "0", "1", "2.5")) {
        liblinear("liblinear-train", "-q", "-s", solver, "-B", bias, data, theirModel);
        liblinear("liblinear-predict", data, theirModel, theirs);
        predict(theirModel, data, "--out", ours);
        assertThat(ours).hasSameBinaryContentAs(theirs);

        ModelFiles.write(ourModel, ModelFiles.read(theirModel, note -> {}), Map.of(), Map.of());
        liblinear("liblinear-predict", data, ourModel, theirs);
        assertThat(theirs).hasSameBinaryContentAs(ours);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"heart_scale", "glass.scale"})
  @Tag("slow")
  void givesLiblinearsProbabilities(String name) throws Exception {
    Path data = TestData.file(name);
    Path model = folder.resolve("model");
    liblinear("liblinear-train", "-q", "-s", 0, "-B", 1, data, model);
    liblinear("liblinear-predict", "-b", 1, data, model, folder.resolve("theirs"));
    predict(model, data, "--probability");

    String[] theirs = Files.readString(folder.resolve("theirs")).split("\\s", -1);
    String[] ours = stdout.toString().split("\\s", -1);
    assertThat(ours).hasSameSizeAs(theirs).startsWith("labels");
    for (int i = 1; i < ours.length - 1; i++) {
      assertThat(Double.parseDouble(ours[i]))
          .isCloseTo(Double.parseDouble(theirs[i]), within(1e-6));
    }
  }

  @Test
  void scoresAClassifier() {
    predict(model("logistic", 1, 4, 2), file("data", "4 1:2\n4.0 2:1\n2 2:1 9:9\n2 2:3\n2\n"));

    // The mean of log(1 + exp(-m)) for the margins 2, -1, 1, 3 and 0; 4.5 of 6 pairs are in order.
    assertThat(stdout.toString().replaceAll(" +", " ").lines())
        .contains("accuracy 80.0000% (4/5)", "log loss 0.499037", "AUC 0.75")
        .endsWith(" 2 4", " 2 3 0", " 4 1 1");
  }

  @Test
  void scoresARegression() {
    predict(model("squared", 1), file("data", "1 1:1\n2 1:3\n6 1:5 2:1\n"), "--out", "-");

    assertThat(stdout.toString()).isEqualTo("1\n3\n4\n");
    // Squared errors of 5, against squared deviations of 14.
    assertThat(stderr.toString()).contains("RMSE      1.29099", "R2        0.642857");
  }

  @Test
  void pointsOutLabelsThatTheModelDoesNotKnow() {
    predict(model("logistic", 1, 1, -1), file("data", "1 1:1\n0 2:1\n"));

    assertThat(stdout.toString()).contains("(1/2)").doesNotContain("AUC");
    assertThat(stderr.toString()).contains("1 of 2 rows", "such as 0");
  }

  @Test
  void aZeroBasedModelKeepsItsBaseOnAFileWithNoIndexZero() {
    Path model = model("squared", 0);
    Path data = file("data", "0 1:5\n");

    predict(model, data, "--out", "-");
    assertThat(stdout.toString()).isEqualTo("-5\n");
    assertThat(stderr.toString()).contains("zero-based");
    predict(model, data, "--out", "-", "--index-base", 1);
    assertThat(stdout.toString()).isEqualTo("5\n");
  }

  @Test
  void aLateIndexZeroIsRefusedOrCountsForTheWholeFile() throws IOException {
    Path model = model("squared", 1);
    Path data = file("data", "0 1:5\n".repeat(5000) + "0 0:7\n");
    Path out = file("out", "earlier");
    String expected = "-5\n".repeat(5000) + "7\n";

    assertThatThrownBy(() -> predict(model, data, "--out", out))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("--index-base 0");
    assertThat(out).hasContent("earlier");

    Files.delete(folder.resolve("model.json"));
    predict(model, data, "--out", out);
    assertThat(out).hasContent(expected);
    assertThat(stderr.toString()).contains("read as zero-based");
    predict(model, data, "--out", "-");
    assertThat(stdout.toString()).isEqualTo(expected);
  }

  @Test
  void refusesMistakesAndLosesNothing() {
    Path model = model("squared-hinge", 1, 1, -1);
    Path data = file("data", "1 1:1\n");

    assertThatThrownBy(() -> predict(model, data, "--probability"))
        .hasMessageContaining("logistic");
    assertThatThrownBy(() -> predict(data, model)).hasMessageContaining("may not be a model");
    assertThatThrownBy(() -> predict(model, data, "--index-base", 2))
        .hasMessageContaining("0 or 1");
    assertThatThrownBy(() -> predict(folder, data, "--out", model))
        .hasMessageContaining("overwrite");
    assertThatThrownBy(() -> predict(model, data, "--out", data)).hasMessageContaining("overwrite");
    assertThat(data).hasContent("1 1:1");
  }
}
