package io.dcatalyst.agent.train.selection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.common.primitives.Doubles;
import io.dcatalyst.agent.host.Outcome;
import io.dcatalyst.agent.testing.Runs;
import io.dcatalyst.agent.testing.Table;
import io.dcatalyst.agent.train.Formula;
import io.dcatalyst.agent.train.Jobs;
import io.dcatalyst.agent.train.Site;
import io.dcatalyst.agent.train.Survey;
import io.dcatalyst.agent.train.Trainer;
import io.dcatalyst.agent.transport.memory.MemoryCluster;
import io.dcatalyst.common.kernel.Workers;
import io.dcatalyst.common.settings.Settings;
import io.dcatalyst.common.settings.Values;
import io.dcatalyst.common.shard.Shard;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CrossValidationTest {
  /** The fold of every row, where the agents hold the rows in their order. */
  private static int[] folds(Settings settings, List<Shard> shards, Outcome outcome) {
    Survey survey = new Survey(outcome.rowsByAgent(), 0, 1, outcome.features(), outcome.labels());
    return IntStream.range(0, shards.size())
        .flatMap(
            id -> {
              Site site = new Site(settings, shards.get(id), survey, Workers.NONE, n -> {});
              return IntStream.range(0, site.rows()).map(new Folds(site, id)::of);
            })
        .toArray();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "heart_scale | l2 | 0.1,0.01,0.001 | intercept=true",
        "heart_scale | c | 0.01,0.1,1 | loss=squared-hinge",
        "glass.scale | l1 | 0.03,0.003 | l2=0.01 standardize=true class-weight=balanced",
        "housing_scale | group-lasso | 1,0.1,0.01 | loss=squared l2=0.01 groups=1-4,5-9 intercept=true",
        "heart_scale | l2 | 0.3,0.1 | algorithm=dcatalyst-pmgt-lsvrg"
      })
  void scoresAreThoseOfSeparateRunsOnTheSameFolds(
      String dataSet, String penalty, String values, String others) {
    Table data = Table.of(dataSet);
    List<Shard> shards = data.deal("contiguous", 3);
    String fixed = others + " tol=1e-11 " + penalty + "=";
    Settings settings = Jobs.settings(fixed + values + " cv=4");
    Outcome outcome = Jobs.train(settings, shards);
    int[] folds = folds(settings, shards, outcome);
    double[] reported = outcome.tables().get("cv.score");
    List<String> candidates = List.of(values.split(","));
    assertThat(reported).hasSameSizeAs(candidates);
    for (int c = 0; c < reported.length; c++) {
      Settings alone = Jobs.settings(fixed + candidates.get(c));
      double[] sums = new double[3];
      for (int fold = 0; fold < 4; fold++) {
        int held = fold;
        Table training = data.filter(row -> folds[row] != held);
        score(
            Jobs.train(alone, training),
            new Formula(alone, training),
            data.filter(row -> folds[row] == held),
            sums);
      }
      double error =
          outcome.labels().length == 0 ? Math.sqrt(sums[2] / sums[0]) : sums[2] / sums[0];
      assertThat(reported[c]).isCloseTo(sums[1] / sums[0], withinPercentage(1e-3));
      assertThat(outcome.tables().get("cv.error")[c]).isCloseTo(error, withinPercentage(1e-3));
    }
    double least = Arrays.stream(reported).min().orElseThrow();
    String best = candidates.get(Doubles.indexOf(reported, least));
    assertThat(outcome.objective())
        .isCloseTo(
            Jobs.train(Jobs.settings(fixed + best), data).objective(), withinPercentage(1e-8));
  }

  /** Adds to the sums of weights, losses and errors. */
  private static void score(Outcome model, Formula u, Table heldOut, double[] sums) {
    double[] labels = model.labels();
    for (int row = 0; row < heldOut.size(); row++) {
      double label = heldOut.labels()[row];
      double[] scores = u.scores(model.weights(), heldOut.rows()[row]);
      int top = scores.length == 1 && scores[0] <= 0 ? 1 : 0;
      for (int k = 1; k < scores.length; k++) {
        top = scores[k] > scores[top] ? k : top;
      }
      double error =
          labels.length == 0 ? Math.pow(scores[0] - label, 2) : labels[top] == label ? 0 : 1;
      sums[0] += u.weight(label);
      sums[1] += u.weight(label) * u.loss(scores, label);
      sums[2] += u.weight(label) * error;
    }
  }

  @Test
  void foldsAreEvenAndStratified() {
    Table data = Table.of("heart_scale");
    List<Shard> shards = data.deal("contiguous", 4);
    Settings settings = Jobs.settings("cv=7 l2=1");
    Outcome outcome = Jobs.train(settings, shards);
    int[] folds = folds(settings, shards, outcome);
    for (int fold = 0; fold < 7; fold++) {
      int held = fold;
      Table part = data.filter(row -> folds[row] == held);
      assertThat(part.size()).isEqualTo(fold < 4 ? 39 : 38);
      assertThat(Arrays.stream(part.labels()).filter(label -> label > 0).count())
          .isBetween(14L, 20L);
    }
    assertThat(folds(settings.with(Settings.SEED, 1L), shards, outcome)).isNotEqualTo(folds);
  }

  /** The separate runs are plain ones on all rows, so the path does five times their work. */
  @ParameterizedTest
  @CsvSource({"heart_scale, l2", "german.numer, l1", "glass.scale, l2"})
  void aPathOfTenTakesUnderHalfTheRoundsOfTenRuns(String dataSet, String penalty) {
    List<Shard> shards = Table.of(dataSet).deal("shuffled", 8);
    Outcome path = Jobs.train(Jobs.settings("cv=5 " + penalty + "=auto"), shards);
    double[] values = path.tables().get("cv." + penalty);
    assertThat(values).hasSize(10);
    assertThat(Arrays.stream(path.tables().get("cv.gap"))).allMatch(gap -> gap <= 1e-6);
    long separately =
        Arrays.stream(values)
            .mapToLong(value -> Jobs.train(Jobs.settings(penalty + "=" + value), shards).rounds())
            .sum();
    System.out.printf(
        "%s, %s: %d rounds against %d%n", dataSet, penalty, path.rounds(), separately);
    assertThat(2 * path.rounds()).isLessThanOrEqualTo(separately);
  }

  @ParameterizedTest
  @CsvSource({
    "heart_scale, l1, intercept=true",
    "glass.scale, group-lasso, groups=1-3 intercept=true",
    "housing_scale, l1, loss=squared"
  })
  void anAutomaticPathBeginsOneStepBelowWhereAllWeightsAreZero(
      String dataSet, String penalty, String others) {
    Table data = Table.of(dataSet);
    String prefix = others + " standardize=true " + penalty + "=";
    Outcome path =
        Runs.train(
                Jobs.settings(prefix + "auto cv=2 max-rounds=60"),
                data.deal("shuffled", 1),
                Jobs.ring(1))
            .get(0);
    double[] values = path.tables().get("cv." + penalty.replace('-', '_'));
    double top = values[0] * values[0] / values[1];
    int penalized = path.features() * path.outputs();
    double[] above = Jobs.train(Jobs.settings(prefix + 1.02 * top), data).weights();
    double[] below = Jobs.train(Jobs.settings(prefix + 0.98 * top), data).weights();
    assertThat(Arrays.copyOf(above, penalized)).containsOnly(0);
    assertThat(Arrays.stream(below, 0, penalized)).anyMatch(weight -> weight != 0);
  }

  /** With 80 folds there are more tasks than lanes. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "glass.scale | 4 | cv=3 l1=auto standardize=true class-weight=balanced",
        "heart_scale | 3 | cv=80 l2=0.1,0.01 intercept=true",
        "heart_scale | 3 | cv=2 l2=1,0.1,0.03 algorithm=dcatalyst-vr-extra",
        "heart_scale | 1 | cv=3 group-lasso=0.1,0.01"
      })
  void aJobRestoredAtEverySafePointEndsWithTheSameBits(String dataSet, int agents, String options) {
    List<Shard> shards = Table.of(dataSet).deal("shuffled", agents);
    Settings settings = Jobs.settings(options);
    Outcome expected = Jobs.train(settings, shards);
    Jobs.Survived<Outcome> survived =
        MemoryCluster.run(
                Jobs.ring(agents),
                real ->
                    Jobs.restartingAtEverySafePoint(
                        real, host -> Trainer.run(settings, shards.get(real.network().id()), host)))
            .get(0);
    assertThat(survived.restarts()).isGreaterThan(expected.trace().size() + 1);
    assertThat(survived.result())
        .usingRecursiveComparison()
        .ignoringFields("trace")
        .isEqualTo(expected);
    assertThat(Thread.getAllStackTraces().keySet())
        .noneMatch(thread -> thread.getName().endsWith("-lane"));
  }

  @Test
  void theBudgetCoversAllFitsAndAShortfallIsReported() {
    List<Shard> shards = Table.of("heart_scale").deal("shuffled", 4);
    Settings settings = Jobs.settings("cv=3 algorithm=extra max-rounds=400");
    Outcome outcome = Runs.train(settings, shards, Jobs.ring(4)).get(0);
    assertThat(outcome.rounds()).isBetween(200L, 400L);
    assertThat(outcome.notes()).anyMatch(note -> note.contains("of the 30 fits"));
  }

  @Test
  void agentsWithoutRowsAndClassesOfOneRowAreFine() {
    Table data = Table.of("iris.scale").filter(row -> row % 12 == 0 && row < 110);
    Outcome outcome =
        Jobs.train(
            Jobs.settings("cv=3 l2=0.1,0.01 intercept=true class-weight=balanced"),
            data.deal("by-label", 12));
    assertThat(Arrays.stream(outcome.tables().get("cv.score"))).allMatch(Double::isFinite);
    assertThat(outcome.rounds()).isLessThan(3000);
  }

  @Test
  void theChoiceCanGoByErrors() {
    Settings settings = Jobs.settings("cv=5 cv-score=error").with(Settings.C, Values.AUTOMATIC);
    Outcome outcome = Jobs.train(settings, Table.of("glass.scale"));
    double[] errors = outcome.tables().get("cv.error");
    int chosen = Doubles.indexOf(outcome.tables().get("cv.l2"), outcome.parameters().get("l2"));
    assertThat(errors[chosen]).isEqualTo(Arrays.stream(errors).min().orElseThrow());
  }
}
