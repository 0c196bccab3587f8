package io.dcatalyst.launcher.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.dcatalyst.common.io.AtomicFiles;
import io.dcatalyst.common.testing.Spellings;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files as users have them, from the command line to the model. */
class RealFilesTest {
  private static final String DATA = "+1 1:0.5 3:1\n-1 2:2\n+1 1:1 2:0.25\n-1 2:1 3:0.5 5:0\n-1\n";

  @TempDir Path folder;
  private String printed = "";

  private int run(String... args) {
    StringWriter text = new StringWriter();
    int exitCode = Main.run(new PrintWriter(text), new PrintWriter(text), args);
    printed = text.toString();
    return exitCode;
  }

  private String path(String name) {
    return folder.resolve(name).toString();
  }

  private int train(String... options) {
    List<String> args = new ArrayList<>(List.of("train", path("data"), "--out", path("out")));
    args.addAll(List.of("--runtime", "threads", "--agents", "3"));
    args.addAll(List.of(options));
    return run(args.toArray(String[]::new));
  }

  private String trainedModel(String... options) throws IOException {
    assertThat(train(options)).as(printed).isZero();
    return Files.readString(folder.resolve("out/model.txt"));
  }

  private String modelOf(String data, String... options) throws IOException {
    AtomicFiles.writeString(folder.resolve("data"), data);
    return trainedModel(options);
  }

  @Test
  void everySpellingTrainsAndTestsAlike() throws IOException {
    String expected = modelOf(DATA);

    assertThat(expected).contains("nr_feature 5\n");
    for (Map.Entry<String, byte[]> spelling : Spellings.of(DATA).entrySet()) {
      AtomicFiles.write(folder.resolve("data"), spelling.getValue());
      assertThat(trainedModel("--test", path("data"))).as(spelling.getKey()).isEqualTo(expected);
      assertThat(printed).as(spelling.getKey()).contains("(5/5)");
    }
    assertThat(modelOf("5 5\n" + DATA)).isEqualTo(expected);
    assertThat(printed).contains("skipped '5 5'");
  }

  @ParameterizedTest
  @CsvSource({"1, 0, 1, 0", "2, 1, 2, 1", "4.000000, 2.000000, 4, 2"})
  void theModelAndPredictionsKeepTheLabels(String yes, String no, String yesOut, String noOut)
      throws IOException {
    String expected = modelOf(DATA).replace("label 1 -1", "label " + yesOut + " " + noOut);

    assertThat(modelOf(DATA.replace("+1", yes).replace("-1", no))).isEqualTo(expected);
    AtomicFiles.writeString(folder.resolve("wider"), yes + " 1:1 900:-50\n" + no + " 2:1\n");
    assertThat(run("predict", path("out"), path("wider"), "--out", path("predictions"))).isZero();
    assertThat(folder.resolve("predictions")).hasContent(yesOut + "\n" + noOut + "\n");
  }

  @Test
  void zeroBasedDataGivesTheModelOfItsOneBasedTwin() throws IOException {
    String expected = modelOf(DATA, "--partition", "by-label");
    String shifted = "+1 0:0.5 2:1\n-1 1:2\n+1 0:1 1:0.25\n-1 1:1 2:0.5 4:0\n-1\n";

    assertThat(modelOf(shifted, "--partition", "by-label")).isEqualTo(expected);
    assertThat(printed).contains("zero-based");
    AtomicFiles.writeString(folder.resolve("no-zero"), "-1 1:2\n");
    assertThat(run("predict", path("out"), path("no-zero"))).isZero();
    assertThat(printed).contains("(1/1)");
  }

  @ParameterizedTest
  @CsvSource({"'1 2:1 2:1', line 6", "'1 200000001:1', limit", "'1 2:0,5', decimal comma"})
  void aBadTestFileIsRefusedBeforeTraining(String row, String cause) {
    AtomicFiles.writeString(folder.resolve("data"), DATA);
    AtomicFiles.writeString(folder.resolve("test"), DATA + row);

    assertThat(train("--test", path("test"))).isEqualTo(2);
    assertThat(printed).contains(path("test"), cause).doesNotContain("\tat ");
    assertThat(folder.resolve("out/model.txt")).doesNotExist();
  }

  @Test
  void oneClassIsRefusedByTheAgents() {
    AtomicFiles.writeString(folder.resolve("data"), "1 1:2\n1 1:1");

    assertThat(train()).isEqualTo(2);
    assertThat(printed).contains("class").doesNotContain("\tat ");
  }

  @Test
  void aModelTooLargeForTheHeapIsRefused() {
    StringBuilder rows = new StringBuilder();
    for (int label = 0; label < 1000; label++) {
      rows.append(label);
      for (int feature = 1; feature <= 600; feature++) {
        rows.append(' ').append(600 * label + feature).append(":1");
      }
      rows.append('\n');
    }
    AtomicFiles.writeString(folder.resolve("data"), rows.toString());

    assertThat(train()).isEqualTo(2);
    assertThat(printed).contains("heap").doesNotContain("\tat ");
  }
}
