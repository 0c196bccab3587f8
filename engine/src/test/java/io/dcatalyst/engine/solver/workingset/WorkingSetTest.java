package io.dcatalyst.engine.solver.workingset;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.dcatalyst.common.model.Model;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.common.shard.Shard;
import io.dcatalyst.engine.TrainingProgram;
import io.dcatalyst.engine.host.MemoryCluster;
import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.engine.testing.DenseData;
import io.dcatalyst.engine.testing.Jobs;
import io.dcatalyst.engine.testing.ObjectiveFormula;
import io.dcatalyst.engine.testing.Runs;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code auto} on dense lassos with few rows. {@code -Ddrawn=N} tries N seeds. */
class WorkingSetTest {
  private static final TrainingSpec LASSO = Jobs.spec("loss=squared l1=1e-3 intercept=true");

  /** Four features matter, but so small a penalty lets nearly one for each row into the model. */
  private static DenseData fewRows(int count, int features) {
    SplittableRandom random = new SplittableRandom(5);
    double[][] rows = new double[count][features];
    double[] targets = new double[count];
    for (int j = 0; j < count; j++) {
      double[] row = rows[j];
      Arrays.setAll(row, f -> random.nextGaussian());
      targets[j] = 3 * row[0] - 2 * row[1] + row[2] + 2 * row[3] + random.nextGaussian() / 2;
    }
    return new DenseData(rows, targets);
  }

  /** From the definitions: no weight, of any feature, can lower the objective by moving alone. */
  private static void assertOptimal(Outcome outcome, TrainingSpec spec, DenseData data) {
    ObjectiveFormula u = new ObjectiveFormula(spec, data);
    double[] w = outcome.weights();
    assertThat(outcome.status()).isEqualTo(Outcome.Status.CONVERGED);
    assertThat(outcome.objective()).isCloseTo(u.value(w), withinPercentage(1e-5));
    double[] slopes = new double[w.length];
    u.smooth(w, slopes);
    double mostGain = 0;
    for (int i = 0; i < data.width() * u.outputs; i++) {
      int f = i / u.outputs;
      double l1 = outcome.parameters().get("l1") * u.deviations[f];
      double curvature =
          2 * Arrays.stream(data.rows()).mapToDouble(row -> row[f] * row[f]).sum() / data.size()
              + u.l2 * u.deviations[f] * u.deviations[f];
      double free = w[i] - slopes[i] / curvature;
      double shrunk = Math.signum(free) * Math.max(0, Math.abs(free) - l1 / curvature);
      double to = Math.max(spec.lowerBound(), shrunk);
      double move = to - w[i];
      double change =
          move * (slopes[i] + curvature * move / 2) + l1 * (Math.abs(to) - Math.abs(w[i]));
      mostGain = Math.max(mostGain, -change);
    }
    assertThat(mostGain).isLessThan(1e-6 * outcome.objective());
  }

  @Test
  void aDenseLassoTakesFewRounds() {
    DenseData data = fewRows(60, 3000);
    Outcome outcome = Jobs.train(LASSO, data.deal("shuffled", 8));
    assertOptimal(outcome, LASSO, data);
    assertThat(outcome.rounds()).isLessThan(300);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 5, 6, 12, 17, 20, 24})
  void certifiesWhatIsDrawn(long seed) {
    DrawnLasso drawn = new DrawnLasso(seed);
    assertOptimal(
        Runs.train(drawn.spec, drawn.shards, drawn.topology).get(0), drawn.spec, drawn.data);
  }

  static LongStream moreSeeds() {
    return LongStream.range(25, Long.getLong("drawn", 31));
  }

  @ParameterizedTest
  @MethodSource("moreSeeds")
  @Tag("slow")
  void certifiesManyMore(long seed) {
    certifiesWhatIsDrawn(seed);
  }

  /** The last uses so many features that its final stage has them all. */
  @ParameterizedTest
  @ValueSource(
      strings = {"l1=1e-3 intercept=true", "l1=0.1,0.01 cv=2", "l1=1e-4 l2=10 lower-bound=-0.01"})
  void restartsChangeNoBit(String options) {
    TrainingSpec spec = Jobs.spec("loss=squared " + options);
    List<Shard> shards = fewRows(20, 1100).deal("shuffled", 2);
    Outcome expected = Jobs.train(spec, shards);
    Jobs.Survived<Outcome> survived =
        MemoryCluster.run(
                Jobs.ring(2),
                real ->
                    Jobs.restartingAtEverySafePoint(
                        real,
                        host -> TrainingProgram.run(spec, shards.get(host.network().id()), host)))
            .get(0);
    assertThat(survived.restarts()).isGreaterThan(1);
    assertThat(survived.result().weights()).isEqualTo(expected.weights());
    assertThat(survived.result().rounds()).isEqualTo(expected.rounds());
    assertThat(survived.result().bytesSent()).isEqualTo(expected.bytesSent());
  }

  @Test
  void aRunThatIsCutShortKeepsItsBudgetAndTellsItsTrueGap() {
    List<Shard> shards = fewRows(30, 1100).deal("shuffled", 4);
    Outcome whole = Jobs.train(LASSO, shards);
    for (long budget = 16; budget < whole.rounds(); budget += 3) {
      Outcome cut = Runs.train(LASSO.with(Options.MAX_ROUNDS, budget), shards, Jobs.ring(4)).get(0);
      assertThat(cut.rounds()).isLessThanOrEqualTo(budget);
      assertThat(cut.objective() * (1 - cut.gap())).isLessThan(whole.objective() * (1 + 1e-9));
    }
  }

  @Test
  void aStartThatPassesNeedsNoStage() {
    List<Shard> shards = fewRows(30, 1100).deal("shuffled", 3);
    Outcome cold = Jobs.train(LASSO, shards);
    Model model = Model.trained("squared", false, cold.labels(), cold.sparseWeights(), 1);
    Outcome warm = Jobs.train(LASSO.with(Options.INIT, model), shards);
    assertThat(warm.weights()).isEqualTo(cold.weights());
  }
}
