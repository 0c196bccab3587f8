package io.dcatalyst.common.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DecimalsTest {
  @ParameterizedTest
  @CsvSource({
    "0.1, 0.10000000000000001, 0.1",
    "-0.0, 0, 0",
    "-1, -1, -1",
    "1200, 1200, 1200",
    "-2.5, -2.5, -2.5",
    "0.0001, 0.0001, 0.0001",
    "0.00001, 1.0000000000000001e-05, 1e-05",
    "1e16, 10000000000000000, 10000000000000000",
    "1e17, 1e+17, 1e+17",
    "1e23, 9.9999999999999992e+22, 1e+23",
    "-1.2345678901234567e-300, -1.2345678901234568e-300, -1.2345678901234568e-300",
    "-0.00012345678901234567, -0.00012345678901234567, -0.00012345678901234567",
    "1000000000.5, 1000000000.5, 1000000000.5",
    "4.9e-324, 4.9406564584124654e-324, 5e-324"
  })
  void laysNumbersOutAsPrintfDoes(double value, String full, String shortest) {
    assertThat(Decimals.full(value)).isEqualTo(full);
    assertThat(Decimals.shortest(value)).isEqualTo(shortest);
  }

  @Test
  void seventeenDigitsAreCorrectlyRounded() {
    Random random = new Random(1);
    for (int i = 0; i < 100_000; i++) {
      // Short mantissas give exact ties.
      double mantissa = i % 2 == 0 ? random.nextGaussian() : random.nextInt(1 << 20);
      assertRounded(Math.scalb(mantissa, random.nextInt(-45, 55)));
    }
    for (int exponent = -12; exponent <= 18; exponent++) {
      double power = Double.parseDouble("1e" + exponent);
      for (int ulps = -20; ulps <= 20; ulps++) {
        assertRounded(power + ulps * Math.ulp(power) / 2);
      }
    }
  }

  private static void assertRounded(double value) {
    BigDecimal expected = new BigDecimal(value).round(new MathContext(17, RoundingMode.HALF_EVEN));
    assertThat(new BigDecimal(Decimals.full(value))).isEqualByComparingTo(expected);
  }
}
