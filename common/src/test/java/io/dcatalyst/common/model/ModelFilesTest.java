package io.dcatalyst.common.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import de.bwaldvogel.liblinear.FeatureNode;
import de.bwaldvogel.liblinear.Linear;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.data.RowBlock;
import io.dcatalyst.common.io.AtomicFiles;
import io.dcatalyst.common.shard.FeatureIds;
import io.dcatalyst.common.testing.Spellings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModelFilesTest {
  /** Written by release 0.1.0. Never regenerate it: every later release must read it. */
  private static final Path VERSION_1 = Path.of("src/test/resources/models/v1");

  private static final double[] WEIGHTS = {0.1, 0, -0.1, 1e-7, 2.5, -2.5, 1, 0, -1};
  private static final Model SAMPLE =
      Model.trained("logistic", true, new double[] {1, 2, 7}, 2, true, WEIGHTS, 0);

  @TempDir Path folder;
  private final List<String> notes = new ArrayList<>();

  private Path write(Model model) {
    Path file = folder.resolve("model.txt");
    ModelFiles.write(file, model, Map.of(), Map.of("data", "a \"b\""));
    return file;
  }

  private void assertReadsAs(Path path, Model expected) {
    assertThat(ModelFiles.read(path, notes::add))
        .usingRecursiveComparison()
        .withEqualsForType(FeatureIds::equals, FeatureIds.class)
        .isEqualTo(expected);
    assertThat(notes).isEmpty();
  }

  @Test
  void readsTheFirstFormatByAnyOfItsNames() {
    for (String name : List.of("", "model.txt", "model.json")) {
      assertReadsAs(VERSION_1.resolve(name), SAMPLE);
    }
    assertThat(write(SAMPLE)).hasSameBinaryContentAs(VERSION_1.resolve("model.txt"));
  }

  @Test
  void readsEverySpellingOfBothFiles() throws IOException {
    Map<String, byte[]> json = Spellings.of(Files.readString(VERSION_1.resolve("model.json")));
    Spellings.of(Files.readString(VERSION_1.resolve("model.txt")))
        .forEach(
            (name, bytes) -> {
              AtomicFiles.write(folder.resolve("model.txt"), bytes);
              AtomicFiles.write(folder.resolve("model.json"), json.get(name));
              assertReadsAs(folder, SAMPLE);
            });
  }

  @ParameterizedTest
  @CsvSource({"squared, 0", "logistic, 2", "squared-hinge, 2", "logistic, 4", "squared-hinge, 3"})
  void bothWeAndLiblinearJavaReadBackWhatWasWritten(String loss, int classes) throws IOException {
    for (boolean intercept : new boolean[] {false, true}) {
      double[] labels = Arrays.copyOf(new double[] {4, -2, 0, 9}, classes);
      int count = (intercept ? 4 : 3) * (classes > 2 ? classes : 1);
      double[] weights = new Random(count).doubles(count, -1, 1).toArray();
      Model model = Model.trained(loss, false, labels, 3, intercept, weights, 1);
      Path file = write(model);
      assertReadsAs(file, model);

      double[] scores = new double[model.outputs()];
      int[] indices = {1, 3, 4, 99};
      model.score(
          new RowBlock(new double[1], new int[] {0, 4}, indices, new double[] {2, -3, 5, 5}),
          0,
          scores);
      FeatureNode[] row = {new FeatureNode(1, 2), new FeatureNode(3, -3), new FeatureNode(4, 1)};
      double[] theirs = new double[scores.length];
      double prediction = Linear.predictValues(Linear.loadModel(file), row, theirs);
      assertThat(scores).isEqualTo(theirs);
      assertThat(model.predict(scores)).isEqualTo(prediction);
    }
  }

  @Test
  void keepsLabelsThatAreNotInts() throws IOException {
    Model model =
        Model.trained("logistic", false, new double[] {0.1, 3e9}, 0, false, new double[0], 1);

    assertReadsAs(write(model), model);
    assertThat(Files.readAllLines(folder.resolve("model.txt"))).contains("label 0.1 3000000000");
  }

  @Test
  void ignoresADescriptionOfAnotherModelAndSaysSo() throws IOException {
    Path file = write(SAMPLE);
    Files.writeString(file, Files.readString(file).replace("2.5 -2.5", "2.5 -2.4"));
    Model model = ModelFiles.read(file, notes::add);

    assertThat(model.indexBase()).isEmpty();
    assertThat(model.kind()).isEqualTo(Model.Kind.LOGISTIC);
    assertThat(notes).singleElement().asString().contains("model.json", "another model");
  }

  @Test
  void readsOneClassModels() {
    Model model = ModelFiles.read(Path.of("src/test/resources/fuzz/model/one-class"), notes::add);

    assertThat(model.labels()).containsExactly(1, -1);
    assertThat(model.weights()).containsExactly(1, -2, -0.25);
    assertThat(model.bias()).isEqualTo(1);
  }

  @Test
  void multinomialAndOneAgainstRestProbabilitiesDiffer() {
    double[] logs = new double[3];
    double[] scores = {Math.log(3), 0, -2000};

    SAMPLE.logProbabilities(scores, logs);
    assertThat(logs)
        .containsExactly(
            new double[] {Math.log(.75), Math.log(.25), -2000 - Math.log(4)}, within(1e-12));
    Model.trained("logistic", false, SAMPLE.labels(), 2, true, WEIGHTS, 0)
        .logProbabilities(scores, logs);
    assertThat(logs)
        .containsExactly(
            new double[] {Math.log(.6), Math.log(.4), -2000 - Math.log(1.25)}, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          txt  | nr_feature 2      | nr_featur 2           | line 4: unknown key 'nr_featur'
          txt  | L2R_LR            | L3R                   | line 1: unknown solver_type 'L3R'
          txt  | solver_type L2R_LR| svm_type c_svc        | LIBSVM kernel model
          txt  | bias 1            | ''                    | the line 'bias' is missing
          txt  | bias 1            | bias -1               | line 9: there are more lines
          txt  | nr_feature 2      | nr_feature 700000000  | cut off: it has 3 of its 700000001
          txt  | nr_feature 2      | nr_feature 3000000000 | whole number
          txt  | nr_feature 2      | nr_feature -2         | whole number
          txt  | nr_class 3        | nr_class 4            | there are 3 labels
          txt  | label 1 2 7       | label 1 2 1           | twice
          txt  | 2.5 -2.5          | 2,5 -2,5              | line 8: '2,5'
          txt  | 2.5 -2.5          | nan 1                 | line 8: 'nan'
          txt  | 2.5 -2.5          | 2.5                   | line 8: expected 3 weights
          json | index_base        | index_bas             | unknown keys: index_bas
          json | _base": 0         | _base": 2             | 0 or 1
          json | _version": 1      | _version": 3          | use a newer DCatalyst
          json | multinomial       | regression            | does not fit
          json | "kind":           | "kind"                | line 4: not valid JSON
          """)
  void refusesDamageWithTheCause(String extension, String before, String after, String cause)
      throws IOException {
    write(SAMPLE);
    Path damaged = folder.resolve("model." + extension);
    Files.writeString(damaged, Files.readString(damaged).replace(before, after));

    assertThatThrownBy(() -> ModelFiles.read(folder, notes::add))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(damaged.toString(), cause);
  }
}
