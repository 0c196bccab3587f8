package io.dcatalyst.engine.prepare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.kernel.Workers;
import io.dcatalyst.common.model.Model;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.common.shard.Shard;
import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.engine.testing.DenseData;
import io.dcatalyst.engine.testing.Jobs;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;

class WarmStartTest {
  private static double[] start(Model model, int features, double... labels) {
    TrainingSpec spec = Jobs.spec("intercept=true").with(Options.INIT, model);
    Survey survey = new Survey(new long[] {1}, 0, 1, features, labels, FeatureUsage.UNKNOWN);
    return WarmStart.of(new Site(spec, Shard.builder().build(), survey, Workers.NONE, n -> {}));
  }

  private static Model model(double[] labels, int features, double bias, int base, double... w) {
    return new Model(Model.Kind.LOGISTIC, labels, features, bias, w, OptionalInt.of(base));
  }

  @Test
  void theOtherOrderOfTwoLabelsFlipsTheSign() {
    Model theirs = model(new double[] {2, 4}, 2, 10, 1, 1, -2, 3);
    assertThat(start(theirs, 3, 4, 2)).containsExactly(-1, 2, 0, -30);
    assertThat(start(theirs, 1, 4, 2)).containsExactly(-1, -30);
  }

  @Test
  void classesMatchByLabelAndFeaturesByIndex() {
    Model zeroBased = model(new double[] {7, 1, 3}, 2, -1, 0, 70, 10, 30, 71, 11, 31);
    assertThat(start(zeroBased, 1, 1, 2, 7)).containsExactly(11, 0, 71, 0, 0, 0);
  }

  @Test
  void aModelForAnotherTaskIsRefused() {
    Model theirs = model(new double[] {1, 0}, 1, -1, 1, 5);
    assertThatThrownBy(() -> start(theirs, 1, 1, -1))
        .isInstanceOf(InputException.class)
        .hasMessage(
            "--init: the model is for the labels 0, 1, but this run is for the labels -1, 1");
    assertThatThrownBy(() -> start(theirs, 1)).hasMessageEndingWith("regression");
  }

  @Test
  void startingAtTheOptimumSavesRounds() {
    DenseData data = DenseData.of("six-classes");
    TrainingSpec spec = Jobs.spec("standardize=true intercept=true l2=1e-4");
    Outcome cold = Jobs.train(spec, data);
    Model model =
        Model.trained("logistic", true, cold.labels(), cold.features(), true, cold.weights(), 1);
    Outcome warm = Jobs.train(spec.with(Options.INIT, model), data);
    assertThat(warm.rounds()).isLessThan(cold.rounds() * 3 / 4);
    assertThat(warm.objective() / cold.objective()).isBetween(1 - 1e-6, 1 + 1e-6);
  }
}
