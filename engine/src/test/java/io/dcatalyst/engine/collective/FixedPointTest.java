package io.dcatalyst.engine.collective;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.NaN;
import static java.lang.Double.POSITIVE_INFINITY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dcatalyst.common.InputException;
import io.dcatalyst.engine.host.Masks;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class FixedPointTest {
  private static final BigDecimal UNITS = BigDecimal.valueOf(2).pow(FixedPoint.FRACTION_BITS);

  private final SplittableRandom random = new SplittableRandom(1);
  private final Masks noise =
      new Masks() {
        @Override
        public void addTo(long[] words, int width) {
          throw new UnsupportedOperationException();
        }

        @Override
        public long random() {
          return random.nextLong();
        }
      };

  private double total(int divisor, double... terms) {
    FixedPoint code = new FixedPoint(terms.length);
    long[] sum = new long[FixedPoint.WIDTH];
    long[] mask = random.longs(FixedPoint.WIDTH).toArray();
    WideIntegers.add(false, mask, sum, 0, sum.length, sum.length);
    for (double term : terms) {
      long[] words = new long[FixedPoint.WIDTH];
      code.encode(term, words, 0, noise);
      WideIntegers.add(false, words, sum, 0, sum.length, sum.length);
    }
    WideIntegers.add(true, mask, sum, 0, sum.length, sum.length);
    return code.decode(sum, 0, divisor);
  }

  @Test
  void aTotalIsTheExactSumOfTheRoundedTerms() {
    for (int trial = 0; trial < 3000; trial++) {
      int top = random.nextInt(-110, 130);
      double[] terms = new double[random.nextInt(3, 40)];
      Arrays.setAll(terms, i -> Math.scalb(random.nextDouble(-1, 1), top - random.nextInt(120)));
      terms[1] = trial % 2 == 0 ? -terms[0] : terms[1];
      BigDecimal units = BigDecimal.ZERO;
      for (double term : terms) {
        units = units.add(new BigDecimal(term).multiply(UNITS).setScale(0, RoundingMode.HALF_EVEN));
      }
      assertThat(total(1, terms))
          .isEqualTo(Math.scalb(units.toBigInteger().doubleValue(), -FixedPoint.FRACTION_BITS));
    }
  }

  @Test
  void theMeanOfEqualNumbersIsThatNumber() {
    for (int trial = 0; trial < 1000; trial++) {
      double[] terms = new double[random.nextInt(3, 100)];
      Arrays.fill(terms, Math.scalb(random.nextDouble(-1, 1), random.nextInt(-40, 120)));
      assertThat(total(terms.length, terms)).isEqualTo(terms[0]);
    }
  }

  @Test
  void holdsSquaredNanosecondTimestampsBesideFractions() {
    double squares = 1e6 * 1.7e18 * 1.7e18;
    assertThat(total(1, squares, 1e-9, -squares, 0)).isEqualTo(1e-9);
  }

  @Test
  void whatIsNotFiniteAddsUpAsInFloatingPoint() {
    double[] values = {-2, 0, 3, POSITIVE_INFINITY, NEGATIVE_INFINITY, NaN};
    for (double a : values) {
      for (double b : values) {
        for (double c : values) {
          assertThat(Double.valueOf(total(1, a, b, c))).isEqualTo(Double.valueOf(a + b + c));
        }
      }
    }
  }

  @Test
  void theLargestTermsDoNotWrapAndLargerOnesAreRefused() {
    for (int agents : new int[] {3, 4, 7, 8, 1000}) {
      int bits = Integer.SIZE - Integer.numberOfLeadingZeros(agents);
      double[] terms = new double[agents];
      for (int sign = -1; sign <= 1; sign += 2) {
        double limit = sign * Math.scalb(1.0, 151 - 3 * bits);
        Arrays.fill(terms, Math.nextAfter(limit, 0));
        assertThat(total(1, terms)).isEqualTo(agents * terms[0]);
        terms[0] = limit;
        assertThatThrownBy(() -> total(1, terms))
            .isInstanceOf(InputException.class)
            .hasMessageContaining("cannot sum numbers beyond");
      }
    }
  }
}
