package io.dcatalyst.engine.collective;

/** Integers of several 64-bit words, lowest first, whose sums wrap around. */
public final class WideIntegers {
  private WideIntegers() {}

  /**
   * Adds the first {@code count} words of the terms to those of the sums at {@code from}, or
   * subtracts them. An integer has {@code width} words, but the last may have fewer.
   */
  public static void add(
      boolean subtract, long[] terms, long[] sums, int from, int count, int width) {
    // −t is the complement of t, plus 1.
    long complement = subtract ? -1 : 0;
    for (int first = 0; first < count; first += width) {
      long carry = -complement;
      for (int i = first, end = Math.min(count, first + width); i < end; i++) {
        long a = sums[from + i];
        long b = terms[i] ^ complement;
        long sum = a + b + carry;
        carry = ((a & b) | ((a | b) & ~sum)) >>> 63;
        sums[from + i] = sum;
      }
    }
  }

  static void negate(long[] words, int at, int width) {
    boolean carry = true;
    for (int i = at; i < at + width; i++) {
      words[i] = ~words[i] + (carry ? 1 : 0);
      carry &= words[i] == 0;
    }
  }

  /** Of an integer that is not negative, rounding down. */
  static void divide(long[] words, int at, int width, int divisor) {
    long rest = 0;
    for (int i = at + width - 1; i >= at; i--) {
      long high = rest << 32 | words[i] >>> 32;
      long low = (high % divisor) << 32 | (words[i] & 0xFFFFFFFFL);
      words[i] = (high / divisor) << 32 | low / divisor;
      rest = low % divisor;
    }
  }

  /** The nearest double to an integer that is not negative. */
  static double toDouble(long[] words, int at, int width) {
    int top = at + width - 1;
    while (top > at && words[top] == 0) {
      top--;
    }
    int zeros = Long.numberOfLeadingZeros(words[top]);
    long next = top > at ? words[top - 1] : 0;
    long leading = zeros == 0 ? words[top] : words[top] << zeros | next >>> -zeros;
    boolean more = (leading & 1) != 0 || next << zeros != 0;
    for (int i = at; i < top - 1; i++) {
      more |= words[i] != 0;
    }
    // The last bit only breaks ties.
    return Math.scalb(
        (double) (leading >>> 1 | (more ? 1 : 0)), Long.SIZE * (top - at) + 1 - zeros);
  }
}
