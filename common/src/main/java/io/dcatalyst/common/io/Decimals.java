package io.dcatalyst.common.io;

import static com.google.common.base.Preconditions.checkArgument;
import static java.nio.charset.StandardCharsets.US_ASCII;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.stream.LongStream;

/** Prints doubles as C's printf does, whatever the locale and the Java release. */
public final class Decimals {
  /** The length of -1.2345678901234567e-308. */
  public static final int MOST_BYTES = 24;

  private static final int FULL = 17;
  private static final int BILLION = 1_000_000_000;
  private static final long LEAST_OF_FULL_LENGTH = 10_000_000_000_000_000L;
  private static final long[] POWERS_OF_FIVE =
      LongStream.iterate(1, p -> 5 * p).limit(28).toArray();

  private Decimals() {}

  /** {@code %.17g}, which reads back to the same bits, but with 0 for −0. */
  public static String full(double value) {
    return significant(value, FULL);
  }

  /** Writes {@link #full(double)} where {@link #MOST_BYTES} are free, and returns its end. */
  public static int full(double value, byte[] text, int start) {
    double magnitude = Math.abs(value);
    if (magnitude > 1e-10 && magnitude < 1e14) {
      int exponent = (int) Math.floor(Math.log10(magnitude));
      long digits = scaled(magnitude, FULL - 1 - exponent);
      // Next to a power of ten the logarithm may be off by one.
      if (digits > LEAST_OF_FULL_LENGTH && digits < 10 * LEAST_OF_FULL_LENGTH) {
        text[start] = '-';
        return layOut(digits, FULL, exponent, FULL, text, value < 0 ? start + 1 : start);
      }
    }
    return rounded(value, FULL, text, start);
  }

  /** {@code %g} with this precision, of at most 17. */
  public static String significant(double value, int precision) {
    checkArgument(precision >= 1 && precision <= FULL, "a double has 1 to 17 digits");
    byte[] text = new byte[MOST_BYTES];
    int end = precision == FULL ? full(value, text, 0) : rounded(value, precision, text, 0);
    return new String(text, 0, end, US_ASCII);
  }

  private static int rounded(double value, int precision, byte[] text, int start) {
    if (value == 0 || !Double.isFinite(value)) {
      byte[] word = (value == 0 ? "0" : Double.toString(value)).getBytes(US_ASCII);
      System.arraycopy(word, 0, text, start, word.length);
      return start + word.length;
    }
    BigDecimal rounded =
        new BigDecimal(Math.abs(value)).round(new MathContext(precision, RoundingMode.HALF_EVEN));
    text[start] = '-';
    return layOut(
        rounded.unscaledValue().longValueExact(),
        rounded.precision(),
        rounded.precision() - rounded.scale() - 1,
        precision,
        text,
        value < 0 ? start + 1 : start);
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

  /** The value is d.ddd·10^exponent, where {@code digits} has {@code count} of them. */
  private static int layOut(
      long digits, int count, int exponent, int precision, byte[] text, int start) {
    boolean scientific = exponent < -4 || exponent >= precision;
    int beforePoint = scientific ? 1 : Math.max(1, exponent + 1);
    int leadingZeros = scientific ? 0 : Math.max(0, -exponent);
    // All digits go one place to the right, and those before the point then move back.
    int end = start + 1 + Math.max(beforePoint, leadingZeros + count);
    Arrays.fill(text, start, end, (byte) '0');
    int last = start + leadingZeros + count;
    putDigits((int) (digits % BILLION), text, last);
    putDigits((int) (digits / BILLION), text, last - 9);
    System.arraycopy(text, start + 1, text, start, beforePoint);
    text[start + beforePoint] = '.';
    while (text[end - 1] == '0') {
      end--;
    }
    end -= text[end - 1] == '.' ? 1 : 0;
    if (scientific) {
      text[end++] = 'e';
      text[end++] = (byte) (exponent < 0 ? '-' : '+');
      text[end] = '0';
      text[end + 1] = '0';
      end += Math.abs(exponent) < 100 ? 2 : 3;
      putDigits(Math.abs(exponent), text, end - 1);
    }
    return end;
  }

  /** Backwards from {@code last}, without leading zeros. */
  private static void putDigits(int number, byte[] text, int last) {
    for (int rest = number, at = last; rest > 0; at--) {
      // A division by 10, which a fresh JVM would not yet do by multiplying.
      int tenth = (int) ((rest * 0xCCCCCCCDL) >>> 35);
      text[at] = (byte) ('0' + rest - 10 * tenth);
      rest = tenth;
    }
  }
}
