package io.dcatalyst.engine.cv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.common.primitives.Doubles;
import io.dcatalyst.common.kernel.Workers;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.StrengthList;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.common.shard.Shard;
import io.dcatalyst.engine.TrainingProgram;
import io.dcatalyst.engine.host.MemoryCluster;
import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.engine.prepare.FeatureUsage;
import io.dcatalyst.engine.prepare.Site;
import io.dcatalyst.engine.prepare.Survey;
import io.dcatalyst.engine.testing.DenseData;
import io.dcatalyst.engine.testing.Jobs;
import io.dcatalyst.engine.testing.ObjectiveFormula;
import io.dcatalyst.engine.testing.Runs;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CrossValidationTest {
  /** The fold of every row, where the agents hold the rows in their order. */
  private static int[] folds(TrainingSpec spec, List<Shard> shards, Outcome outcome) {
    Survey survey =
        new Survey(
            outcome.rowsByAgent(),
            0,
            1,
            outcome.features(),
            outcome.labels(),
            FeatureUsage.UNKNOWN);
    return IntStream.range(0, shards.size())
        .flatMap(
            id -> {
              Site site = new Site(spec, shards.get(id), survey, Workers.NONE, n -> {});
              return IntStream.range(0, site.rows()).map(new Folds(site, id)::of);
            })
        .toArray();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "two-classes | l2 | 0.1,0.01,0.001 | intercept=true",
        "two-classes | c | 0.01,0.1,1 | loss=squared-hinge",
        "six-classes | l1 | 0.03,0.003 | l2=0.01 standardize=true class-weight=balanced",
        "regression | group-lasso | 1,0.1,0.01 | loss=squared l2=0.01 groups=1-4,5-9 intercept=true",
        "two-classes | l2 | 0.3,0.1 | algorithm=dcatalyst-pmgt-lsvrg"
      })
  void scoresAreThoseOfSeparateRunsOnTheSameFolds(
      String dataSet, String penalty, String values, String others) {
    DenseData data = DenseData.of(dataSet);
    List<Shard> shards = data.deal("contiguous", 3);
    String fixed = others + " tol=1e-11 " + penalty + "=";
    TrainingSpec spec = Jobs.spec(fixed + values + " cv=4");
    Outcome outcome = Jobs.train(spec, shards);
    int[] folds = folds(spec, shards, outcome);
    double[] reported = outcome.tables().get("cv.score");
    List<String> candidates = List.of(values.split(","));
    assertThat(reported).hasSameSizeAs(candidates);
    for (int c = 0; c < reported.length; c++) {
      TrainingSpec alone = Jobs.spec(fixed + candidates.get(c));
      double[] sums = new double[3];
      for (int fold = 0; fold < 4; fold++) {
        int held = fold;
        DenseData training = data.filter(row -> folds[row] != held);
        score(
            Jobs.train(alone, training),
            new ObjectiveFormula(alone, training),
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
        .isCloseTo(Jobs.train(Jobs.spec(fixed + best), data).objective(), withinPercentage(1e-8));
  }

  /** Adds to the sums of weights, losses and errors. */
  private static void score(Outcome model, ObjectiveFormula u, DenseData heldOut, double[] sums) {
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
    DenseData data = DenseData.of("two-classes");
    List<Shard> shards = data.deal("contiguous", 4);
    TrainingSpec spec = Jobs.spec("cv=7 l2=1");
    Outcome outcome = Jobs.train(spec, shards);
    int[] folds = folds(spec, shards, outcome);
    for (int fold = 0; fold < 7; fold++) {
      int held = fold;
      DenseData part = data.filter(row -> folds[row] == held);
      assertThat(part.size()).isEqualTo(fold < 4 ? 39 : 38);
      assertThat(Arrays.stream(part.labels()).filter(label -> label > 0).count())
          .isBetween(14L, 20L);
    }
    assertThat(folds(spec.with(Options.SEED, 1L), shards, outcome)).isNotEqualTo(folds);
  }

  /** The separate runs are plain ones on all rows, so the path does five times their work. */
  @ParameterizedTest
  @CsvSource({"heart_scale, l2", "german.numer, l1", "glass.scale, l2"})
  @Tag("slow")
  void aPathOfTenTakesUnderHalfTheRoundsOfTenRuns(String dataSet, String penalty) {
    List<Shard> shards = DenseData.of(dataSet).deal("shuffled", 8);
    Outcome path = Jobs.train(Jobs.spec("cv=5 " + penalty + "=auto"), shards);
    double[] values = path.tables().get("cv." + penalty);
    assertThat(values).hasSize(10);
    assertThat(Arrays.stream(path.tables().get("cv.gap"))).allMatch(gap -> gap <= 1e-6);
    long separately =
        Arrays.stream(values)
            .mapToLong(value -> Jobs.train(Jobs.spec(penalty + "=" + value), shards).rounds())
            .sum();
    System.out.printf(
        "%s, %s: %d rounds against %d%n", dataSet, penalty, path.rounds(), separately);
    assertThat(2 * path.rounds()).isLessThanOrEqualTo(separately);
  }

  @ParameterizedTest
  @CsvSource({
    "two-classes, l1, intercept=true",
    "six-classes, group-lasso, groups=1-3 intercept=true",
    "two-classes, group-lasso, intercept=true",
    "regression, group-lasso, loss=squared upper-bound=0",
    "regression, l1, loss=squared"
  })
  void anAutomaticPathBeginsOneStepBelowWhereAllWeightsAreZero(
      String dataSet, String penalty, String others) {
    DenseData data = DenseData.of(dataSet);
    String prefix = others + " standardize=true " + penalty + "=";
    Outcome path =
        Runs.train(
                Jobs.spec(prefix + "auto cv=2 max-rounds=60"),
                data.deal("shuffled", 1),
                Jobs.ring(1))
            .get(0);
    double[] values = path.tables().get("cv." + penalty.replace('-', '_'));
    double top = values[0] * values[0] / values[1];
    int penalized = path.features() * path.outputs();
    double[] above = Jobs.train(Jobs.spec(prefix + 1.02 * top), data).weights();
    double[] below = Jobs.train(Jobs.spec(prefix + 0.98 * top), data).weights();
    assertThat(Arrays.copyOf(above, penalized)).containsOnly(0);
    assertThat(Arrays.stream(below, 0, penalized)).anyMatch(weight -> weight != 0);
  }

  /** With 80 folds there are more tasks than lanes. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "six-classes | 4 | cv=3 l1=auto standardize=true class-weight=balanced",
        "two-classes | 3 | cv=2 l2=1,0.1,0.03 algorithm=dcatalyst-vr-extra",
        "two-classes | 1 | cv=3 group-lasso=0.1,0.01"
      })
  void aJobRestoredAtEverySafePointEndsWithTheSameBits(String dataSet, int agents, String options) {
    List<Shard> shards = DenseData.of(dataSet).deal("shuffled", agents);
    TrainingSpec spec = Jobs.spec(options);
    Outcome expected = Jobs.train(spec, shards);
    Jobs.Survived<Outcome> survived =
        MemoryCluster.run(
                Jobs.ring(agents),
                real ->
                    Jobs.restartingAtEverySafePoint(
                        real,
                        host -> TrainingProgram.run(spec, shards.get(real.network().id()), host)))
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
  @Tag("slow")
  void soDoesAJobOfEightyFolds() {
    aJobRestoredAtEverySafePointEndsWithTheSameBits(
        "two-classes", 3, "cv=80 l2=0.1,0.01 intercept=true");
  }

  @Test
  void theBudgetCoversAllFitsAndAShortfallIsReported() {
    List<Shard> shards = DenseData.of("two-classes").deal("shuffled", 4);
    TrainingSpec spec = Jobs.spec("cv=3 algorithm=extra max-rounds=400");
    Outcome outcome = Runs.train(spec, shards, Jobs.ring(4)).get(0);
    assertThat(outcome.rounds()).isBetween(200L, 400L);
    assertThat(outcome.notes()).anyMatch(note -> note.contains("of the 30 fits"));
  }

  @Test
  void agentsWithoutRowsAndClassesOfOneRowAreFine() {
    DenseData data = DenseData.of("three-classes").filter(row -> row % 12 == 0 && row < 110);
    Outcome outcome =
        Jobs.train(
            Jobs.spec("cv=3 l2=0.1,0.01 intercept=true class-weight=balanced"),
            data.deal("by-label", 12));
    assertThat(Arrays.stream(outcome.tables().get("cv.score"))).allMatch(Double::isFinite);
    assertThat(outcome.rounds()).isLessThan(3000);
  }

  @Test
  void theChoiceCanGoByErrors() {
    TrainingSpec spec = Jobs.spec("cv=5 cv-score=error").with(Options.C, StrengthList.AUTOMATIC);
    Outcome outcome = Jobs.train(spec, DenseData.of("six-classes"));
    double[] errors = outcome.tables().get("cv.error");
    int chosen = Doubles.indexOf(outcome.tables().get("cv.l2"), outcome.parameters().get("l2"));
    assertThat(errors[chosen]).isEqualTo(Arrays.stream(errors).min().orElseThrow());
  }

  @ParameterizedTest
  @CsvSource({"intercept=true", "intercept=true multiclass=ovr", "loss=squared-hinge"})
  void aClassThatOneFoldHoldsIsLeftOutOfTheScores(String options) {
    DenseData data = DenseData.of("two-classes");
    data.labels()[100] = 9;
    List<Shard> shards = data.deal("contiguous", 3);
    TrainingSpec spec = Jobs.spec(options + " cv=3 l2=0.1,0.01");

    Outcome outcome = Jobs.train(spec, shards);

    assertThat(outcome.notes())
        .anyMatch(note -> note.contains("leave out the rows with the label 9,"));
    assertThat(Doubles.max(outcome.tables().get("cv.score"))).isLessThan(3);
    // An error rate over 269 rows, not 270.
    double wrong = 269 * outcome.tables().get("cv.error")[0];
    assertThat(wrong).isCloseTo(Math.rint(wrong), within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({
    "regression, loss=squared lower-bound=0 intercept=true",
    "regression, loss=squared upper-bound=0",
    "regression, loss=huber intercept=true",
    "two-classes, upper-bound=0 intercept=true"
  })
  void theAutomaticPathStartsWhereTheLastWeightVanishes(String dataSet, String options) {
    DenseData data = DenseData.of(dataSet);
    Outcome outcome = Jobs.train(Jobs.spec(options + " cv=2 l1=auto"), data);
    double top = outcome.tables().get("cv.l1")[0] * Math.pow(10, 0.4);

    for (double factor : new double[] {0.99, 1.01}) {
      double[] w = Jobs.train(Jobs.spec(options + " tol=1e-11 l1=" + factor * top), data).weights();
      assertThat(Arrays.stream(w, 0, data.width()).anyMatch(weight -> weight != 0))
          .isEqualTo(factor < 1);
    }
  }
}
