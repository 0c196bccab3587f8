package io.dcatalyst.common.formula;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Set;
import java.util.regex.Pattern;

/** Writes names, numbers and text as R does in the names of terms. */
final class RSpelling {
  static final Pattern NAME = Pattern.compile("(?:\\p{L}|\\.(?![0-9]))[\\p{L}\\p{M}\\p{Nd}._]*");

  private static final MathContext DIGITS = new MathContext(15, RoundingMode.HALF_EVEN);
  private static final Set<String> RESERVED =
      Set.of(
          "if else repeat while function for next break in TRUE FALSE NULL Inf NaN NA".split(" "));

  private RSpelling() {}

  static String name(String name) {
    return NAME.matcher(name).matches() && !RESERVED.contains(name) ? name : quoted(name, '`');
  }

  static String quoted(String text, char quote) {
    return quote + text.replace("\\", "\\\\").replace("" + quote, "\\" + quote) + quote;
  }

  static String truth(double value) {
    return value == 0 ? "FALSE" : "TRUE";
  }

  /** At most 15 digits, and with an exponent where that is shorter. */
  static String number(double value) {
    BigDecimal rounded = new BigDecimal(value).round(DIGITS).stripTrailingZeros();
    int exponent = rounded.precision() - rounded.scale() - 1;
    String plain = rounded.toPlainString();
    String scientific =
        rounded.movePointLeft(exponent).stripTrailingZeros().toPlainString()
            + (exponent < 0 ? "e-" : "e+")
            + (Math.abs(exponent) < 10 ? "0" : "")
            + Math.abs(exponent);
    return plain.length() <= scientific.length() ? plain : scientific;
  }
}
