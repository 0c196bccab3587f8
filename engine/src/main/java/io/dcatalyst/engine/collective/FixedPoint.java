package io.dcatalyst.engine.collective;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.io.Decimals;
import io.dcatalyst.engine.host.Masks;

/**
 * Numbers as 256-bit integers, whose sum is exact in any order. From the lowest bits up, an integer
 * has a count of the terms that are +∞, one of those that are −∞ (NaN is both), 104 bits of
 * fraction, and a whole part with room for every agent's term.
 */
final class FixedPoint {
  static final int WIDTH = 4;
  static final int FRACTION_BITS = 104;

  private final int countBits;
  private final double limit;

  FixedPoint(int agents) {
    countBits = Integer.SIZE - Integer.numberOfLeadingZeros(agents);
    limit = Math.scalb(1.0, WIDTH * Long.SIZE - 1 - 3 * countBits - FRACTION_BITS);
  }

  /** Writes a term into words that are 0. */
  void encode(double number, long[] words, int at, Masks masks) {
    if (!Double.isFinite(number)) {
      // A known stand-in would let the total give the other agents' terms away.
      for (int i = 0; i < WIDTH; i++) {
        words[at + i] = masks.random();
      }
      words[at] <<= 2 * countBits;
      words[at] |= (number < 0 ? 0 : 1) | (number > 0 ? 0 : 1L << countBits);
      return;
    }
    if (Math.abs(number) >= limit) {
      throw new InputException(
          "--masked cannot sum numbers beyond "
              + Decimals.significant(limit, 2)
              + ", and a site has come to one. Divide columns whose values are huge by a power of ten,"
              + " or, if a method has diverged, use --algorithm auto");
    }
    int shift = Math.max(0, Math.getExponent(number) - 52 + FRACTION_BITS);
    long digits = (long) Math.rint(Math.scalb(Math.abs(number), FRACTION_BITS - shift));
    int word = (shift + 2 * countBits) / Long.SIZE;
    int bit = (shift + 2 * countBits) % Long.SIZE;
    words[at + word] = digits << bit;
    if (bit > 0 && word + 1 < WIDTH) {
      words[at + word + 1] = digits >>> -bit;
    }
    if (number < 0) {
      WideIntegers.negate(words, at, WIDTH);
    }
  }

  /** A sum of terms over a divisor, rounded once. It changes the words. */
  double decode(long[] words, int at, int divisor) {
    long counts = (1L << countBits) - 1;
    boolean above = (words[at] & counts) != 0;
    boolean below = (words[at] >>> countBits & counts) != 0;
    if (above || below) {
      return (above ? Double.POSITIVE_INFINITY : 0) + (below ? Double.NEGATIVE_INFINITY : 0);
    }
    boolean negative = words[at + WIDTH - 1] < 0;
    if (negative) {
      WideIntegers.negate(words, at, WIDTH);
    }
    if (divisor > 1) {
      WideIntegers.divide(words, at, WIDTH, divisor);
    }
    double size =
        Math.scalb(WideIntegers.toDouble(words, at, WIDTH), -FRACTION_BITS - 2 * countBits);
    return negative ? -size : size;
  }
}
