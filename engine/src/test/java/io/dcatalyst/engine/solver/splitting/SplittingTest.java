package io.dcatalyst.engine.solver.splitting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.model.Model;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.common.shard.Shard;
import io.dcatalyst.engine.TrainingProgram;
import io.dcatalyst.engine.host.MemoryCluster;
import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.engine.testing.Centralized;
import io.dcatalyst.engine.testing.DenseData;
import io.dcatalyst.engine.testing.Jobs;
import io.dcatalyst.engine.testing.ObjectiveFormula;
import io.dcatalyst.engine.testing.Runs;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SplittingTest {
  /** Labels 0, 1, …, with common and rare features, so that the agents' features differ. */
  private static DenseData sparse(int rows, int width, int labels) {
    SplittableRandom random = new SplittableRandom(1);
    DenseData data = new DenseData(new double[rows][width], new double[rows]);
    for (int j = 0; j < rows; j++) {
      data.labels()[j] = j % labels;
      data.rows()[j][j % labels] = random.nextInt(2);
      for (int k = 0; k < 2 + width / 50; k++) {
        data.rows()[j][(int) Math.pow(width + 1, random.nextDouble()) - 1] += random.nextDouble(2);
      }
    }
    return data;
  }

  private static TrainingSpec named(String settings) {
    return Jobs.spec("algorithm=splitting " + settings);
  }

  @ParameterizedTest
  @CsvSource({
    "2, l2=0.01",
    "2, l1=0.01 intercept=true",
    "2, l2=0.01 l1=0.01 class-weight=balanced standardize=true",
    "2, loss=squared-hinge l2=0.01 lower-bound=0.05 upper-bound=0.5",
    "3, l2=0.01 intercept=true",
    "3, group-lasso=0.01",
    "3, multiclass=ovr l1=0.01",
    "5, loss=squared l2=0 lower-bound=-1 upper-bound=1",
    "5, loss=huber l2=0.01 intercept=true"
  })
  void reachesTheOptimumOfATextbookMethodWithinItsGap(int labels, String settings) {
    DenseData data = sparse(90, 60, labels);
    TrainingSpec spec = named(settings);
    ObjectiveFormula u = new ObjectiveFormula(spec, data);
    double optimum = u.value(Centralized.fista(u, 20_000));

    Outcome outcome = Jobs.train(spec, data.deal("by-label", 4));

    assertThat(outcome.objective()).isCloseTo(u.value(outcome.weights()), within(1e-12));
    assertThat(outcome.objective()).isGreaterThan(optimum * (1 - 1e-7));
    assertThat(outcome.objective() * (1 - outcome.gap())).isLessThanOrEqualTo(optimum);
  }

  @ParameterizedTest
  @ValueSource(strings = {"loss=poisson intercept=true", "cv=3 l2=auto", "cv=3 l1=0.03,0.01,0.003"})
  void agreesWithSonata(String settings) {
    List<Shard> shards = sparse(120, 60, 2).deal("shuffled", 3);

    Outcome sonata = Jobs.train(Jobs.spec(settings), shards);
    Outcome outcome = Jobs.train(named(settings), shards);

    assertThat(outcome.parameters()).isEqualTo(sonata.parameters());
    assertThat(outcome.objective()).isCloseTo(sonata.objective(), withinPercentage(1e-4));
  }

  @Test
  void aLassosGapAtZeroIsThatOfItsScaledResiduals() {
    DenseData data = sparse(90, 60, 5);
    double steepest = 0;
    for (int f = 0; f < data.width(); f++) {
      double slope = 0;
      for (int j = 0; j < data.size(); j++) {
        slope += data.rows()[j][f] * data.labels()[j] / data.size();
      }
      steepest = Math.max(steepest, slope);
    }
    TrainingSpec spec = named("loss=squared max-rounds=1 l1=" + 0.75 * steepest);

    Outcome outcome = Runs.train(spec, data.deal("by-label", 3), Jobs.ring(3)).get(0);

    assertThat(outcome.gap()).isCloseTo(0.25 * 0.25, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({
    "2, l1=0.03 intercept=true class-weight=balanced",
    "2, loss=squared-hinge l1=0.05 lower-bound=0",
    "3, group-lasso=0.03 intercept=true",
    "3, multiclass=ovr l1=0.03",
    "5, loss=huber l1=0.05 intercept=true"
  })
  void scaledDualsBoundTheOptimumHoweverEarly(int labels, String settings) {
    List<Shard> shards = sparse(90, 60, labels).deal("by-label", 3);
    double reached = Jobs.train(Jobs.spec(settings), shards).objective();

    for (int rounds = 10; rounds < 100; rounds += 12) {
      TrainingSpec spec = named(settings + " max-rounds=" + rounds);
      Outcome early = Runs.train(spec, shards, Jobs.ring(3)).get(0);

      assertThat(early.objective() * (1 - early.gap())).isLessThanOrEqualTo(reached);
    }
  }

  @Test
  void isWhatAutoRunsOnWideSparseRows() {
    List<Shard> shards = sparse(300, 2000, 2).deal("shuffled", 3);

    assertThat(Jobs.train(Jobs.spec(""), shards).weights())
        .isEqualTo(Jobs.train(named(""), shards).weights());
  }

  @ParameterizedTest
  @CsvSource({"2, l2=0.001", "2, l1=0.003 standardize=true", "3, l2=0.003 intercept=true"})
  void goesOnFromEverySafePointWithTheSameBits(int labels, String settings) {
    List<Shard> shards = sparse(90, 60, labels).deal("by-label", 3);
    TrainingSpec spec = named(settings);
    Outcome expected = Jobs.train(spec, shards);

    Jobs.Survived<Outcome> survived =
        MemoryCluster.run(
                Jobs.ring(3),
                real ->
                    Jobs.restartingAtEverySafePoint(
                        real,
                        host -> TrainingProgram.run(spec, shards.get(real.network().id()), host)))
            .get(0);

    assertThat(survived.restarts()).isGreaterThan(10);
    assertThat(survived.result().weights()).isEqualTo(expected.weights());
    assertThat(survived.result().gap()).isEqualTo(expected.gap());
    assertThat(survived.result().rounds()).isEqualTo(expected.rounds());
  }

  @Test
  void staysNearAStartThatIsNearlyOptimal() {
    DenseData data = sparse(3000, 60, 2);
    List<Shard> shards = data.deal("shuffled", 3);
    Outcome rough = Jobs.train(named("tol=1e-3"), shards);
    Model model =
        Model.trained(
            "logistic", true, rough.labels(), rough.features(), false, rough.weights(), 1);
    TrainingSpec warm = named("set=outer_iterations=1 tol=1e-9").with(Options.INIT, model);

    Outcome outcome = Runs.train(warm, shards, Jobs.ring(3)).get(0);

    assertThat(outcome.objective()).isLessThan(rough.objective());
  }

  @Test
  void keepsToItsBudgetAndIsNoWorseThanItsStart() {
    List<Shard> shards = sparse(90, 60, 2).deal("by-label", 5);
    for (long budget = 30; budget < 60; budget += 3) {
      TrainingSpec spec = named("l1=1e-4 intercept=true").with(Options.MAX_ROUNDS, budget);

      Outcome outcome = Runs.train(spec, shards, Jobs.ring(5)).get(0);

      assertThat(outcome.status()).isEqualTo(Outcome.Status.OUT_OF_BUDGET);
      assertThat(outcome.rounds()).isLessThanOrEqualTo(budget);
      assertThat(outcome.objective()).isLessThanOrEqualTo(Math.log(2) + 1e-15);
    }
  }

  @Test
  void anAgentAloneGivesUpOnAToleranceBelowRounding() {
    Outcome outcome =
        Runs.train(named("tol=1e-15"), sparse(90, 60, 2).deal("shuffled", 1), Jobs.ring(1)).get(0);

    assertThat(outcome.status()).isNotEqualTo(Outcome.Status.CONVERGED);
    assertThat(outcome.gap()).isLessThan(1e-11);
  }

  @ParameterizedTest
  @ValueSource(strings = {"l2=0", "group-lasso=0.1 groups=1-2"})
  void refusesWhatItCannotCertifyFeatureByFeature(String settings) {
    assertThatThrownBy(() -> TrainingProgram.check(named(settings)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("needs a penalty");
  }
}
