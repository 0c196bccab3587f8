package io.dcatalyst.common.io;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.OptionalDouble;

/**
 * Reads decimal numbers from bytes, to the same bits as {@link Double#parseDouble}, but refuses
 * what only Java calls a number: NaN, Infinity, {@code 1f}, {@code 0x1p3}. Not for several threads.
 */
public final class DecimalParser {
  private static final int NOT_A_NUMBER = -1;
  private static final int OUT_OF_RANGE = -2;

  /** Longer than the exact expansion of any double. */
  private static final int MAX_LENGTH = 2048;

  /** So many digits always fit a double's 53 bits. */
  private static final int EXACT_DIGITS = 15;

  /** So many always fit a long. */
  private static final int LONG_DIGITS = 18;

  private static final double[] EXACT_POWERS_OF_TEN = {
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22
  };

  private static final int[] SHIFTS = {
    1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000
  };

  private final char mark;
  private double value;
  private boolean hasMark;

  public DecimalParser() {
    this('.');
  }

  /** A parser for this decimal mark, a point or a comma. */
  public DecimalParser(char mark) {
    this.mark = mark;
  }

  /** The finite number that the whole word spells, if it does. */
  public static OptionalDouble parse(String word) {
    byte[] text = padded(word);
    DecimalParser parser = new DecimalParser();
    return parser.parse(text, 0) == text.length - Digits.WIDTH
        ? OptionalDouble.of(parser.value)
        : OptionalDouble.empty();
  }

  /** Whether the word starts with a number that no double can hold. */
  public static boolean isOutOfRange(String word) {
    return new DecimalParser().parse(padded(word), 0) == OUT_OF_RANGE;
  }

  private static byte[] padded(String word) {
    byte[] text = word.getBytes(StandardCharsets.UTF_8);
    return Arrays.copyOf(text, text.length + Digits.WIDTH);
  }

  /** The number last parsed. */
  public double value() {
    return value;
  }

  /** Whether the number last parsed was written with the decimal mark. */
  public boolean hasMark() {
    return hasMark;
  }

  /**
   * Parses the number at {@code start}, which {@link Digits#WIDTH} more bytes must follow.
   *
   * @return the position after it, or less than 0 if there is no finite number
   */
  public int parse(byte[] text, int start) {
    boolean negative = text[start] == '-';
    int first = negative || text[start] == '+' ? start + 1 : start;
    int p = first;
    long mantissa = 0;
    int c = text[p];
    for (; isDigit(c); c = text[++p]) {
      mantissa = 10 * mantissa + (c - '0');
    }
    int digits = p - first;
    int decimals = 0;
    hasMark = c == mark;
    if (hasMark) {
      int fraction = ++p;
      do {
        long bytes = Digits.load(text, p);
        int count = Digits.count(bytes);
        mantissa = mantissa * SHIFTS[count] + Digits.value(bytes, count);
        p += count;
        c = text[p];
      } while (isDigit(c));
      decimals = p - fraction;
      digits += decimals;
    }
    if (digits == 0) {
      return NOT_A_NUMBER;
    }
    if (digits > EXACT_DIGITS || (c | 0x20) == 'e') {
      return finish(text, start, p, digits <= LONG_DIGITS ? mantissa : Long.MAX_VALUE, decimals);
    }
    // Both operands are exact, so the one rounding of the division gives the nearest double.
    double magnitude = mantissa / EXACT_POWERS_OF_TEN[decimals];
    value = negative ? -magnitude : magnitude;
    return p;
  }

  private int finish(byte[] text, int start, int afterDigits, long mantissa, int decimals) {
    int p = afterDigits;
    int exponent = 0;
    if ((text[p] | 0x20) == 'e') {
      int sign = text[++p];
      if (sign == '-' || sign == '+') {
        p++;
      }
      if (!isDigit(text[p])) {
        return NOT_A_NUMBER;
      }
      for (; isDigit(text[p]); p++) {
        exponent = Math.min(10 * exponent + (text[p] - '0'), 1_000_000);
      }
      exponent = sign == '-' ? -exponent : exponent;
    }
    if (p - start > MAX_LENGTH) {
      return OUT_OF_RANGE;
    }
    int power = exponent - decimals;
    if (mantissa <= 1L << 53 && Math.abs(power) < EXACT_POWERS_OF_TEN.length) {
      double scale = EXACT_POWERS_OF_TEN[Math.abs(power)];
      double magnitude = power < 0 ? mantissa / scale : mantissa * scale;
      value = text[start] == '-' ? -magnitude : magnitude;
      return p;
    }
    value =
        mark == '.'
            ? JavaDoubleParser.parseDouble(text, start, p - start)
            : JavaDoubleParser.parseDouble(
                new String(text, start, p - start, StandardCharsets.US_ASCII).replace(mark, '.'));
    return Double.isFinite(value) ? p : OUT_OF_RANGE;
  }

  public static boolean isDigit(int c) {
    return (char) (c - '0') < 10;
  }
}
