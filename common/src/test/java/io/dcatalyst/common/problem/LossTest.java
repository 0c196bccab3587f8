package io.dcatalyst.common.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class LossTest {
  private static final double H = 1e-6;

  private final SplittableRandom random = new SplittableRandom(1);

  static Stream<Loss> losses() {
    return Stream.of(
        new LogisticLoss(), new SquaredLoss(), new SquaredHingeLoss(), new HuberLoss(0.7));
  }

  @ParameterizedTest
  @MethodSource("losses")
  void derivativesMatchDifferences(Loss loss) {
    for (int draw = 0; draw < 200; draw++) {
      double s = random.nextDouble(-4, 4);
      double b = random.nextBoolean() ? 1 : -1;

      assertThat(loss.slope(s, b))
          .isCloseTo((loss.value(s + H, b) - loss.value(s - H, b)) / (2 * H), within(1e-7));
      assertThat(loss.curvature(s, b))
          .isCloseTo((loss.slope(s + H, b) - loss.slope(s - H, b)) / (2 * H), within(1e-7))
          .isLessThanOrEqualTo(loss.maxCurvature());
    }
  }

  /** The conjugate is found here from its definition, by search. */
  @ParameterizedTest
  @MethodSource("losses")
  void slackIsTheFenchelGapOfAShrunkenSlope(Loss loss) {
    for (int draw = 0; draw < 30; draw++) {
      double s = random.nextDouble(-3, 3);
      double c = random.nextDouble(0.1, 1);
      double theta = c * loss.slope(s, 1);
      double conjugate = Double.NEGATIVE_INFINITY;
      for (int step = -12_000; step <= 12_000; step++) {
        conjugate = Math.max(conjugate, theta * step / 1000 - loss.value(step / 1000.0, 1));
      }

      assertThat(loss.slack(s, 1, c))
          .isCloseTo(loss.value(s, 1) + conjugate - theta * s, within(1e-6));
    }
  }

  @Test
  void theLogisticBatchKeepsTinyAndHugeLosses() {
    for (double[] scores : new double[][] {{40, 50, 700}, {-800, 0, 3}, {0.1, -0.2, 2}}) {
      double[] weights = {1, 1, 0.5};
      double expected = 0;
      for (int j = 0; j < scores.length; j++) {
        expected +=
            weights[j] * (Math.max(0, -scores[j]) + Math.log1p(Math.exp(-Math.abs(scores[j]))));
      }

      double sum = new LogisticLoss().evaluate(scores, 3, new double[] {1, 1, 1}, weights, 0);

      assertThat(sum).isCloseTo(expected, withinPercentage(1e-12));
    }
  }

  @Test
  void theLogisticBatchTakesAnyNumberOfRows() {
    double[] ones = new double[5000];
    Arrays.fill(ones, 1);

    double sum = new LogisticLoss().evaluate(new double[ones.length], ones.length, ones, ones, 0);

    assertThat(sum).isCloseTo(ones.length * Math.log(2), withinPercentage(1e-11));
  }

  static Stream<RowLoss> rowLosses() {
    return Stream.of(new MultinomialLoss(4), new SeparateLosses(new LogisticLoss(), 4));
  }

  @ParameterizedTest
  @MethodSource("rowLosses")
  void balancedSlopesSumToZeroForEachOutput(RowLoss loss) {
    double[] scores = random.doubles(4 * 50, -3, 3).toArray();
    double[] table = new double[loss.tallySize()];
    for (int j = 0; j < 50; j++) {
      loss.tally(scores.clone(), 4 * j, j % 4, 1, table);
    }
    double[] factors = loss.balance(table);
    double[] sums = new double[4];
    for (int j = 0; j < 50; j++) {
      assertThat(loss.shrink(scores, 4 * j, j % 4, factors)).isNotNegative();
      for (int k = 0; k < 4; k++) {
        sums[k] += scores[4 * j + k];
      }
    }

    assertThat(sums).containsExactly(new double[4], within(1e-12));
    assertThat(Arrays.stream(factors)).allMatch(c -> c > 0 && c <= 1).contains(1.0);
  }
}
