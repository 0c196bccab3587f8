package io.dcatalyst.common.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DecimalParserTest {
  @Test
  void agreesWithTheJdkOnAMillionDrawnNumbers() {
    Random random = new Random(1);
    for (int i = 0; i < 1_000_000; i++) {
      assertAgreement(
          switch (i % 10) {
            case 0 -> Double.toString(Double.longBitsToDouble(random.nextLong() >>> 1));
            case 1 -> Double.toString(random.nextGaussian());
            case 2 -> Float.toString(random.nextFloat());
            case 3 -> (1L << 53) + random.nextInt(-9, 10) + "e" + random.nextInt(-25, 26);
            default -> spelling(random);
          });
    }
  }

  private static String spelling(Random random) {
    StringBuilder text = new StringBuilder();
    random.ints(random.nextInt(1, 23), 0, 10).forEach(text::append);
    if (random.nextInt(5) > 0) {
      text.insert(random.nextInt(text.length() + 1), '.');
    }
    if (random.nextInt(3) == 0) {
      text.append(random.nextBoolean() ? "e" : "E").append(sign(random));
      text.append(random.nextInt(random.nextBoolean() ? 30 : 350));
    }
    return sign(random) + text;
  }

  private static String sign(Random random) {
    return new String[] {"", "+", "-"}[random.nextInt(3)];
  }

  @Test
  void roundsNumbersHalfwayBetweenTwoDoubles() {
    Random random = new Random(2);
    for (int i = 0; i < 3000; i++) {
      double below = Math.scalb(random.nextDouble(), random.nextInt(-1070, 1020));
      BigDecimal step = new BigDecimal(Math.ulp(below));
      BigDecimal half = new BigDecimal(below).add(step.multiply(new BigDecimal("0.5")));
      assertAgreement(half.toString());
      assertAgreement(half.add(step.movePointLeft(30)).toString());
    }
  }

  private static void assertAgreement(String text) {
    double expected = Double.parseDouble(text);
    double parsed = DecimalParser.parse(text).orElse(Double.NaN);
    if (Double.compare(parsed, Double.isFinite(expected) ? expected : Double.NaN) != 0) {
      throw new AssertionError(text + " was read as " + parsed);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "-",
        ".",
        "e5",
        "1e",
        "1e+",
        "1f",
        "1d",
        "0x1p3",
        "NaN",
        "Infinity",
        "--1",
        "1.2.3",
        "1,5",
        "1_000",
        "1e999",
        "1e99999999999999999999"
      })
  void refusesWhatIsNotAFiniteDecimal(String text) {
    assertThat(DecimalParser.parse(text)).isEmpty();
  }
}
