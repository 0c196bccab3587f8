package io.dcatalyst.engine.certificate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.dcatalyst.common.data.RowBuffer;
import io.dcatalyst.common.shard.Shard;
import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.engine.testing.Centralized;
import io.dcatalyst.engine.testing.DenseData;
import io.dcatalyst.engine.testing.Jobs;
import io.dcatalyst.engine.testing.ObjectiveFormula;
import io.dcatalyst.engine.testing.Runs;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Problems with no penalty, against answers that follow from a simpler problem or a closed form.
 */
class NoPenaltyTest {
  private static final int ROWS = 240;

  /** Three features, of which the first two matter. */
  private static DenseData drawn(boolean classes, double noise) {
    SplittableRandom random = new SplittableRandom(11);
    double[][] rows = new double[ROWS][3];
    double[] labels = new double[ROWS];
    for (int j = 0; j < ROWS; j++) {
      Arrays.setAll(rows[j], f -> random.nextGaussian());
      double score = rows[j][0] - rows[j][1] / 2 + noise * random.nextGaussian();
      labels[j] = classes ? Math.signum(score) : score;
    }
    return new DenseData(rows, labels);
  }

  private static Outcome train(String options, DenseData data) {
    return Jobs.train(Jobs.spec("l2=0 intercept=true " + options), data);
  }

  @ParameterizedTest
  @ValueSource(strings = {"logistic", "squared-hinge", "squared", "huber"})
  void noColumnsScaleOrOffsetChangesTheOptimum(String loss) {
    boolean classes = loss.equals("logistic") || loss.equals("squared-hinge");
    String options = "loss=" + loss;
    DenseData data = drawn(classes, 1);
    ObjectiveFormula u = new ObjectiveFormula(Jobs.spec("l2=0 intercept=true " + options), data);
    double optimum = u.value(Centralized.fista(u, 3000));
    for (double[] row : data.rows()) {
      row[0] = 1.7e9 + 3e6 * row[0];
      row[1] *= 1e-7;
      row[2] = 1e5 + row[2];
    }

    Outcome outcome = train(options, data);

    assertThat(outcome.gap()).isLessThanOrEqualTo(1e-6);
    assertThat(outcome.objective()).isCloseTo(optimum, withinPercentage(1e-4));
    assertThat(outcome.notes()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"dcatalyst-sonata-l", "dcatalyst-prox-ed"})
  void thePapersMethodsGetATrueGapToo(String algorithm) {
    DenseData data = drawn(true, 1);
    data.rows()[0][2] = 1e8;
    double optimum = train("", data).objective();

    Outcome early =
        Runs.train(
                Jobs.spec("l2=0 intercept=true max-rounds=300 algorithm=" + algorithm),
                data.deal("shuffled", 3),
                Jobs.ring(3))
            .get(0);

    assertThat(early.status()).isNotEqualTo(Outcome.Status.CONVERGED);
    assertThat(early.objective() * (1 - early.gap())).isLessThanOrEqualTo(optimum);
  }

  /** Its row costs nothing if the weight has the right sign, and the others then decide. */
  @ParameterizedTest
  @ValueSource(doubles = {99999999, 1e12})
  void aMissingValueCodeHidesNothing(double code) {
    DenseData data = drawn(true, 1);
    ObjectiveFormula others =
        new ObjectiveFormula(Jobs.spec("l2=0 intercept=true"), data.filter(row -> row > 0));
    double optimum = others.value(Centralized.fista(others, 3000)) * (ROWS - 1) / ROWS;
    data.rows()[0][0] = code * data.labels()[0];

    assertThat(train("", data).objective()).isCloseTo(optimum, withinPercentage(1e-4));
  }

  @ParameterizedTest
  @ValueSource(strings = {"logistic", "squared", "huber"})
  void twoTimestampsThatDifferByLittleAreNoRepeats(String loss) {
    DenseData data = drawn(loss.equals("logistic"), 1);
    SplittableRandom random = new SplittableRandom(5);
    for (double[] row : data.rows()) {
      row[0] = Math.rint(40 * row[0]);
      row[2] = Math.rint(1.7e12 + 3e11 * random.nextDouble());
    }
    double optimum = train("loss=" + loss, data).objective();
    for (double[] row : data.rows()) {
      row[0] += row[2];
    }

    assertThat(train("loss=" + loss, data).objective()).isCloseTo(optimum, withinPercentage(1e-4));
  }

  @Test
  void aSmallColumnOfHubersOutliersHasNoCurvatureAndStillCounts() {
    DenseData data = drawn(false, 0.5);
    for (int j = 0; j < ROWS; j++) {
      data.rows()[j][2] = j < 3 ? 1e-3 : 0;
      data.labels()[j] += j < 3 ? 100 : 0;
    }
    double optimum = train("loss=huber", data).objective();

    Outcome early =
        Runs.train(
                Jobs.spec(
                    "loss=huber l2=0 intercept=true max-rounds=300 algorithm=dcatalyst-sonata-l"),
                data.deal("shuffled", 3),
                Jobs.ring(3))
            .get(0);

    assertThat(early.objective() * (1 - early.gap())).isLessThanOrEqualTo(optimum);
  }

  @Test
  void wideRowsWithTimestampsHaveTheirClosedForm() {
    // Two rows a shop, one at each of two times: the residuals are those of paired differences.
    int shops = 2100;
    SplittableRandom random = new SplittableRandom(3);
    Shard.Builder[] shards = {Shard.builder(), Shard.builder()};
    DoubleSummaryStatistics differences = new DoubleSummaryStatistics();
    double squares = 0;
    double[] first = random.doubles(shops, 40, 60).toArray();
    for (int time = 0; time < 2; time++) {
      RowBuffer buffer = new RowBuffer(shards[time]::add);
      for (int shop = 0; shop < shops; shop++) {
        double difference = time * (2 + random.nextGaussian());
        if (time == 1) {
          differences.accept(difference);
          squares += difference * difference;
        }
        buffer.addEntry(1, 1.7e9 + 86400 * time);
        buffer.addEntry(2 + shop, 1);
        buffer.endRow(first[shop] + difference);
      }
      buffer.flush();
    }
    double optimum = (squares / shops - Math.pow(differences.getAverage(), 2)) / 8;

    Outcome outcome =
        Jobs.train(
            Jobs.spec("loss=squared l2=0 intercept=true"),
            List.of(shards[0].build(), shards[1].build()));

    assertThat(outcome.gap()).isLessThanOrEqualTo(1e-6);
    assertThat(outcome.objective()).isCloseTo(optimum, withinPercentage(1e-4));
  }

  @Test
  void separatedClassesAreNamed() {
    Outcome outcome = train("", drawn(true, 0));

    assertThat(outcome.gap()).isNaN();
    assertThat(outcome.notes())
        .singleElement()
        .asString()
        .contains("completely separated, by features 1, 2", "no optimum", "--l2");
  }

  @Test
  void oneRareFeatureThatSeparatesIsNamed() {
    DenseData data = drawn(true, 1);
    int marked = 0;
    for (int j = 0; j < ROWS; j++) {
      data.rows()[j][2] = data.labels()[j] > 0 && marked++ < 3 ? 1 : 0;
    }
    DenseData rest = data.filter(row -> data.rows()[row][2] == 0);
    ObjectiveFormula u = new ObjectiveFormula(Jobs.spec("l2=0 intercept=true"), rest);

    Outcome outcome = train("", data);

    assertThat(outcome.objective())
        .isCloseTo(
            u.value(Centralized.fista(u, 3000)) * rest.size() / ROWS, withinPercentage(1e-4));
    assertThat(outcome.notes())
        .singleElement()
        .asString()
        .contains("separated from the rest, by feature 3,");
  }

  @ParameterizedTest
  @ValueSource(strings = {"loss=squared", "loss=huber", "loss=squared l1=0.1", "loss=squared l2=0"})
  void constantTargetsTakeAFewRounds(String options) {
    DenseData data = drawn(false, 1);
    Arrays.fill(data.labels(), 7.3);

    Outcome outcome = Jobs.train(Jobs.spec("intercept=true " + options), data);

    assertThat(outcome.weights()).containsExactly(new double[] {0, 0, 0, 7.3}, within(1e-9));
    assertThat(outcome.rounds()).isLessThan(60);
  }

  @Test
  void aBoundGivesSeparatedClassesAnOptimum() {
    DenseData data = new DenseData(new double[][] {{30}, {31}, {-30}}, new double[] {-1, -1, 1});

    Outcome outcome = Jobs.train(Jobs.spec("l2=0 lower-bound=-1"), data);

    assertThat(outcome.weights()).containsExactly(new double[] {-1}, within(1e-6));
    assertThat(outcome.notes()).isEmpty();
  }

  @Test
  @Tag("slow")
  void aMillionSortedRowsOfColumnsThatAddUpToTheIntercept() {
    int[][] counts = {{300_000, 100_000, 50_000}, {100_000, 200_000, 250_000}};
    Shard.Builder shard = Shard.builder();
    RowBuffer buffer = new RowBuffer(shard::add);
    double entropy = 0;
    for (int label = 0; label < 2; label++) {
      for (int level = 0; level < 3; level++) {
        int count = counts[label][level];
        entropy -= count / 1e6 * Math.log((double) count / (counts[0][level] + counts[1][level]));
        for (int row = 0; row < count; row++) {
          buffer.addEntry(level + 1, 1);
          buffer.endRow(label);
        }
      }
    }
    buffer.flush();

    Outcome outcome = Jobs.train(Jobs.spec("l2=0 intercept=true"), List.of(shard.build()));

    assertThat(outcome.objective()).isCloseTo(entropy, withinPercentage(1e-4));
    assertThat(outcome.trace()).hasSizeLessThan(10);
  }

  @Test
  void aHugeCellInARowThatCostsNothingMakesNoExactFit() {
    DenseData data = drawn(false, 0);
    SplittableRandom random = new SplittableRandom(2);
    Arrays.setAll(
        data.labels(),
        j -> Math.rint(1e7 * Math.exp(data.labels()[j] / 4) + 3000 * random.nextGaussian()));
    double optimum =
        train("loss=poisson", data.filter(row -> row > 0)).objective() * (ROWS - 1) / ROWS;
    data.rows()[0][1] = 1e20;
    data.labels()[0] = 0;

    Outcome outcome =
        Runs.train(
                Jobs.spec("loss=poisson l2=0 intercept=true max-rounds=3000"),
                data.deal("shuffled", 3),
                Jobs.ring(3))
            .get(0);

    assertThat(outcome.gap()).isNotNaN();
    assertThat(outcome.objective() * (1 - outcome.gap())).isLessThanOrEqualTo(optimum * (1 + 1e-9));
  }

  @Test
  void aToleranceBelowRoundingIsNeverMet() {
    DenseData data = new DenseData(new double[][] {{1}, {1}}, new double[] {1, -1});

    Outcome outcome =
        Runs.train(Jobs.spec("l2=0 tol=1e-13"), data.deal("shuffled", 1), Jobs.ring(1)).get(0);

    assertThat(outcome.status()).isEqualTo(Outcome.Status.STALLED);
  }
}
