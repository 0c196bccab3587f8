package io.dcatalyst.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.dcatalyst.launcher.testing.Wards;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TableApiTest {
  @Test
  void trainsOnFilesAndScoresARowByItsNames(@TempDir Path folder) {
    TrainingResult result =
        Trainer.create()
            .target("outcome")
            .option("--categorical", "stage")
            .option("--tol", "1e-12")
            .train(Dataset.files(Wards.SITES));
    assertThat(result.objective()).isCloseTo(Wards.OBJECTIVE, within(1e-10));

    result.model().save(folder.resolve("model.txt"));
    LinearModel model = LinearModel.load(folder);
    Map<String, Object> row =
        new HashMap<>(Map.of("Dose", 1.5, "stage", 10, "ward", "east", "smoker", true));
    assertThat(model.scores(row)[0])
        .isCloseTo(-1.5 * 1.041271 - 0.602016 + 0.608157 - 0.217519, within(1e-5));
    assertThat(model.classify(row)).isEqualTo("ill");
    assertThat(model.labelNames()).containsExactly("well", "ill");
    assertThat(model.evaluate(Wards.POOLED)).containsEntry("accuracy", 75.0 / 92);

    row.put("ward", null);
    assertThatThrownBy(() -> model.scores(row))
        .isInstanceOf(DCatalystException.class)
        .hasMessageContaining("without 'ward'");
  }

  @Test
  void trainsOnColumnsInMemory() {
    Map<String, Object> columns = new LinkedHashMap<>();
    columns.put("arm", Arrays.asList("b", "a", "b", null));
    columns.put("y", new double[] {1, 4, 5, 9});
    LinearModel model =
        Trainer.create()
            .target("y")
            .loss("squared")
            .option("--tol", "1e-14")
            .train(Dataset.table(columns))
            .model();
    // With l2 = 1/N, a level's weight is the sum of its targets over one more than their count.
    assertThat(model.featureNames()).containsExactly("arm=a", "arm=b");
    assertThat(model.weights(0)).containsExactly(new double[] {4.0 / 2, 6.0 / 3}, within(1e-6));
  }
}
