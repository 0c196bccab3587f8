package io.dcatalyst.agent.train;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dcatalyst.agent.host.Outcome;
import io.dcatalyst.agent.testing.Table;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.kernel.Workers;
import io.dcatalyst.common.model.Model;
import io.dcatalyst.common.settings.Settings;
import io.dcatalyst.common.shard.Shard;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;

class WarmStartTest {
  private static double[] start(Model model, int features, double... labels) {
    Settings settings = Jobs.settings("intercept=true").with(Settings.INIT, model);
    Survey survey = new Survey(new long[] {1}, 0, 1, features, labels);
    return WarmStart.of(new Site(settings, Shard.builder().build(), survey, Workers.NONE, n -> {}));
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
    Table data = Table.of("glass.scale");
    Settings settings = Jobs.settings("standardize=true intercept=true l2=1e-4");
    Outcome cold = Jobs.train(settings, data);
    Model model =
        Model.trained("logistic", true, cold.labels(), cold.features(), true, cold.weights(), 1);
    Outcome warm = Jobs.train(settings.with(Settings.INIT, model), data);
    assertThat(warm.rounds()).isLessThan(cold.rounds() * 2 / 3);
    assertThat(warm.objective() / cold.objective()).isBetween(1 - 1e-6, 1 + 1e-6);
  }
}
