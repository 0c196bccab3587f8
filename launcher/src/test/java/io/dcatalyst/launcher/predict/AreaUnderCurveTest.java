package io.dcatalyst.launcher.predict;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class AreaUnderCurveTest {
  @Property(tries = 100, seed = "1")
  void staysWithinItsOwnBoundOfCountingAllPairs(
      @ForAll @IntRange(min = 2, max = 400) int rows,
      @ForAll @IntRange(min = 1, max = 400) int capacity,
      @ForAll boolean ties) {
    Random random = new Random(rows);
    double[] scores = new double[rows];
    AreaUnderCurve area = new AreaUnderCurve(capacity);
    for (int i = 0; i < rows; i++) {
      double score = random.nextGaussian() + i % 2;
      scores[i] = ties ? Math.rint(score) : score;
      area.add(scores[i], i % 2 == 1);
    }
    double wins = 0;
    long pairs = 0;
    for (int p = 1; p < rows; p += 2) {
      for (int n = 0; n < rows; n += 2, pairs++) {
        wins += (1 + Math.signum(scores[p] - scores[n])) / 2;
      }
    }

    AreaUnderCurve.Estimate estimate = area.estimate().orElseThrow();
    assertThat(estimate.value()).isCloseTo(wins / pairs, within(estimate.maxError() + 1e-12));
    assertThat(estimate.maxError()).isLessThanOrEqualTo(rows <= capacity ? 0 : 3.0 / capacity);
  }
}
