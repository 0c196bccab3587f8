package io.dcatalyst.common.io;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.stream.LongStream;

/** Prints doubles as C's printf does, whatever the locale and the Java release. */
public final class Decimals {
  private static final int FULL = 17;
  private static final long LEAST_OF_FULL_LENGTH = 10_000_000_000_000_000L;
  private static final long[] POWERS_OF_FIVE =
      LongStream.iterate(1, p -> 5 * p).limit(28).toArray();

  private Decimals() {}

  /** {@code %.17g}, which reads back to the same bits, but with 0 for −0. */
  public static String full(double value) {
    double magnitude = Math.abs(value);
    if (magnitude > 1e-10 && magnitude < 1e14) {
      int exponent = (int) Math.floor(Math.log10(magnitude));
      long digits = scaled(magnitude, FULL - 1 - exponent);
      // Next to a power of ten the logarithm may be off by one.
      if (digits > LEAST_OF_FULL_LENGTH && digits < 10 * LEAST_OF_FULL_LENGTH) {
        return layOut(value < 0, Long.toString(digits), exponent, FULL);
      }
    }
    return significant(value, FULL);
  }

  /** {@code %g} with this precision. */
  public static String significant(double value, int precision) {
    if (value == 0 || !Double.isFinite(value)) {
      return value == 0 ? "0" : Double.toString(value);
    }
    BigDecimal rounded =
        new BigDecimal(Math.abs(value)).round(new MathContext(precision, RoundingMode.HALF_EVEN));
    int exponent = rounded.precision() - rounded.scale() - 1;
    return layOut(value < 0, rounded.unscaledValue().toString(), exponent, precision);
  }

  /** The fewest digits that read back to the same value: a label as its user wrote it. */
  public static String shortest(double value) {
    if (value == (long) value && Math.abs(value) < 1e17) {
      return Long.toString((long) value);
    }
    for (int precision = 1; precision < FULL; precision++) {
      String text = significant(value, precision);
      if (Double.parseDouble(text) == value) {
        return text;
      }
    }
    return full(value);
  }

  /**
   * magnitude·10^power to the nearest integer, from the exact 128-bit product; 0 if out of reach.
   */
  private static long scaled(double magnitude, int power) {
    int binaryExponent = Math.getExponent(magnitude) - 52;
    long mantissa = (long) Math.scalb(magnitude, -binaryExponent);
    int shift = -(binaryExponent + power);
    if (shift < 1 || shift > 62) {
      return 0;
    }
    long high = Math.multiplyHigh(mantissa, POWERS_OF_FIVE[power]);
    long low = mantissa * POWERS_OF_FIVE[power];
    long whole = high << (64 - shift) | low >>> shift;
    long rest = low & ((1L << shift) - 1);
    long half = 1L << (shift - 1);
    return rest > half || (rest == half && whole % 2 == 1) ? whole + 1 : whole;
  }

  /** The value is d.ddd·10^exponent. */
  private static String layOut(boolean negative, String digits, int exponent, int precision) {
    int length = digits.length();
    while (digits.charAt(length - 1) == '0') {
      length--;
    }
    StringBuilder text = new StringBuilder(26).append(negative ? "-" : "");
    if (exponent < -4 || exponent >= precision) {
      text.append(digits.charAt(0)).append(length > 1 ? "." : "").append(digits, 1, length);
      text.append(exponent < 0 ? "e-" : "e+").append(Math.abs(exponent) < 10 ? "0" : "");
      text.append(Math.abs(exponent));
    } else if (exponent < 0) {
      text.append("0.000", 0, 1 - exponent).append(digits, 0, length);
    } else if (length <= exponent + 1) {
      text.append(digits, 0, length).append("0".repeat(exponent + 1 - length));
    } else {
      text.append(digits, 0, exponent + 1).append('.').append(digits, exponent + 1, length);
    }
    return text.toString();
  }
}
