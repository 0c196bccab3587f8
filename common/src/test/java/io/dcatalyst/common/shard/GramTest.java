package io.dcatalyst.common.shard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GramTest {
  /** Two full panels and a part of one, at sizes on both sides of every change of method. */
  @ParameterizedTest
  @ValueSource(ints = {23, 24, 32, 33, 50, 127, 128})
  void isTheWeightedSumOfOuterProducts(int size) {
    SplittableRandom random = new SplittableRandom(size);
    Gram gram = new Gram(size);
    double[] expected = new double[size * (size + 1) / 2];
    for (int j = 0; j < 150; j++) {
      double[] row = random.doubles(size, -1, 1).map(value -> value > 0.5 ? 0 : value).toArray();
      double weight = random.nextDouble(-1, 1);
      gram.add(row, weight);
      for (int i = 0, at = 0; i < size; i++) {
        for (int k = 0; k <= i; k++) {
          expected[at++] += weight * row[i] * row[k];
        }
      }
    }

    assertThat(gram.packed()).containsExactly(expected, within(1e-12));
  }
}
