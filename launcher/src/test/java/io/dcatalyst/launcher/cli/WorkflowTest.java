package io.dcatalyst.launcher.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.InstanceOfAssertFactories.MAP;

import io.dcatalyst.common.testing.Shared;
import io.dcatalyst.common.testing.TestData;
import io.dcatalyst.launcher.testing.Cli;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Classes, penalties and model selection, from the command line. */
class WorkflowTest {
  @TempDir Path folder;

  private static String run(Object... words) throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(Arrays.stream(words).map(Object::toString).toList())
            .redirectErrorStream(true)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }

  @ParameterizedTest
  @CsvSource({
    "dna.scale, dna.scale.t, --multiclass multinomial, multinomial",
    "pendigits, pendigits.t, --multiclass ovr --intercept --standardize, logistic",
    "glass.scale, glass.scale, --loss squared-hinge --intercept, margin"
  })
  @Tag("slow")
  void liblinearPredictsOurLabels(String data, String test, String options, String kind)
      throws Exception {
    Shared.require(
        Files.isExecutable(Path.of("/usr/bin/liblinear-predict")), "needs liblinear-tools");
    Cli.run("train", TestData.file(data), options, "--runtime threads --agents 2 --out", folder)
        .exits(0);
    Path ours = folder.resolve("ours");
    Path theirs = folder.resolve("theirs");
    Cli.run("predict", folder, TestData.file(test), "--out", ours).exits(0);
    run("liblinear-predict", TestData.file(test), folder.resolve("model.txt"), theirs);
    assertThat(ours).hasSameBinaryContentAs(theirs);
    assertThat(Files.readAllLines(ours).stream().distinct().count()).isGreaterThan(2);
    assertThat(Cli.json(folder.resolve("model.json"))).containsEntry("kind", kind);
  }

  @Test
  void allOptionsTogetherGiveTheSameModelOnBothRuntimes() throws IOException {
    Path data = TestData.file("three-classes");
    Path first = folder.resolve("first");
    Cli.run("train", data, "--runtime threads --out", first).exits(0);
    Path groups = Files.writeString(folder.resolve("groups"), "1 3 # lengths\n2 4 9\n");
    for (String runtime : new String[] {"threads", "processes"}) {
      Cli train =
          Cli.run(
                  "train",
                  data,
                  "--cv 3 -c 1,10 --group-lasso 1e-2,1e-3 --group-file",
                  groups,
                  "--standardize --class-weight 2=1.5 --non-negative --intercept --init",
                  first,
                  "--agents 3 --topology path --partition by-label --runtime",
                  runtime,
                  "--out",
                  folder.resolve(runtime))
              .exits(0);
      assertThat(train.out())
          .contains("3 classes (multinomial)", "held-out loss")
          .containsOnlyOnce("chosen");
      assertThat(train.err()).contains("--groups names feature 9, but the data ends at 4");
    }
    Path out = folder.resolve("processes");
    assertThat(out.resolve("model.txt"))
        .hasSameBinaryContentAs(folder.resolve("threads/model.txt"));
    Map<String, Object> result = Cli.json(out.resolve("result.json"));
    assertThat(result.get("tables"))
        .asInstanceOf(MAP)
        .containsKeys("cv.score", "cv.group_lasso", "class_weights");
    assertThat(result.get("settings"))
        .asInstanceOf(MAP)
        .containsEntry("groups", "1+3,2+4+9")
        .hasEntrySatisfying(
            "init", init -> assertThat(init.toString()).startsWith("a model with checksum"));
    assertThat(Cli.read(out.resolve("report.html"))).contains("Held-out loss against");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--l2 0.1,0.01 | add --cv 5",
        "--l1 0,5 | a decimal number takes a point",
        "--l1 auto | add --cv 5",
        "--cv 1 | from 2 to 1000",
        "--cv 3 --l2 1,,2 | --l2 1,,2: expected a number",
        "--cv-score error | needs --cv",
        "-c 1 --l2 1 | give one of them",
        "-c 0 | -c 0: expected a number above 0",
        "--multiclass all | multinomial or ovr",
        "--multiclass multinomial --loss squared-hinge | needs --loss logistic",
        "--class-weight balanced --loss huber | is for regression",
        "--class-weight 1:5 | LABEL=WEIGHT",
        "--class-weight 1=0 | above 0",
        "--class-weight -1=2,-1.0=3 | label -1 comes twice",
        "--lower-bound 1 --upper-bound -1 | must be below",
        "--non-negative --lower-bound 1 | give one of them",
        "--non-negative --algorithm mudag | these would do",
        "--groups 1-2 | needs a strength",
        "--group-lasso 1 --groups 1-3,3-4 | feature 3 comes twice",
        "--group-lasso 1 --groups groups.txt | --group-file",
        "--group-lasso 1 --upper-bound 2 | only a bound at 0",
        "--penalty mine | DCATALYST_CLASSPATH",
        "--init missing.txt | cannot read missing.txt"
      })
  void badOptionsAreRefusedBeforeAnythingIsWritten(String options, String message) {
    Path out = folder.resolve("out");
    assertThat(Cli.run("demo", options, "--out", out).exits(2).err()).contains(message);
    assertThat(out).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource({
    "tra, train",
    "train --stand, --standardize",
    "train --loss hub, huber",
    "train --algorithm dcatalyst-prox-e, dcatalyst-prox-ed"
  })
  void bashCompletesCommandsOptionsAndValues(String typed, String completed) throws Exception {
    Path script =
        Files.writeString(folder.resolve("completion"), Cli.run("completion").exits(0).out());
    String ask =
        """
        compopt() { :; }; source "$1"; COMP_LINE="dcatalyst $2"; COMP_WORDS=($COMP_LINE)
        COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _complete_dcatalyst; echo "${COMPREPLY[@]}"
        """;
    assertThat(run("bash", "-c", ask, "bash", script, typed).strip()).isEqualTo(completed);
  }
}
