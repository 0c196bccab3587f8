package io.dcatalyst.engine.collective;

import io.dcatalyst.common.shard.FeatureIds;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Unions and maxima from the one question that masks allow: in which of these places does some
 * agent have a mark? Both go from the high bits down. Neither shows whose a mark is.
 */
final class Searches {
  private static final int LEAST_BITS_AT_ONCE = 3;
  private static final int PLACES_AT_ONCE = 1 << 16;

  /** A maximum is found to its sign, its exponent and four bits, a byte at a time. */
  private static final int UNKNOWN_BITS = 48;

  private static final int BYTE_VALUES = 256;

  private final UnaryOperator<boolean[]> anywhere;

  /** {@code anywhere} gives the "or" of all agents' marks. */
  Searches(UnaryOperator<boolean[]> anywhere) {
    this.anywhere = anywhere;
  }

  /** No agent has an id above {@code highest}. */
  FeatureIds union(FeatureIds own, int highest) {
    FeatureIds prefixes = FeatureIds.range(0, highest < 0 ? 0 : 1);
    int left = Integer.SIZE - Integer.numberOfLeadingZeros(Math.max(1, highest));
    while (left > 0 && prefixes.size() > 0) {
      int affordable = 31 - Integer.numberOfLeadingZeros(PLACES_AT_ONCE / prefixes.size());
      int bits = Math.min(left, Math.max(LEAST_BITS_AT_ONCE, affordable));
      left -= bits;
      prefixes = extend(prefixes, bits, own, left);
    }
    return prefixes;
  }

  /** The prefixes in use that are so many bits longer, and have {@code left} bits after them. */
  private FeatureIds extend(FeatureIds prefixes, int bits, FeatureIds own, int left) {
    int low = (1 << bits) - 1;
    IntUnaryOperator positions = prefixes.positions();
    boolean[] marks = new boolean[Math.multiplyExact(prefixes.size(), 1 << bits)];
    for (int k = 0; k < own.size(); k++) {
      int longer = own.id(k) >> left;
      marks[positions.applyAsInt(longer >> bits) << bits | (longer & low)] = true;
    }
    boolean[] used = anywhere.apply(marks);
    return FeatureIds.of(
        IntStream.range(0, used.length)
            .filter(at -> used[at])
            .map(at -> prefixes.id(at >> bits) << bits | (at & low))
            .toArray());
  }

  /** Each is rounded up, by a sixteenth at most, so that no agent's number is learnt in full. */
  double[] maxima(double[] own) {
    int[] ranks = Arrays.stream(own).mapToInt(Searches::rank).toArray();
    int[] found = new int[own.length];
    for (int shift = Byte.SIZE; shift >= 0; shift -= Byte.SIZE) {
      // Marking all that a rank reaches hides the ranks below the largest.
      boolean[] marks = new boolean[own.length * BYTE_VALUES];
      for (int at = 0; at < marks.length; at++) {
        marks[at] =
            ranks[at / BYTE_VALUES] >= found[at / BYTE_VALUES] + (at % BYTE_VALUES << shift);
      }
      boolean[] reached = anywhere.apply(marks);
      for (int at = 0; at < marks.length; at++) {
        found[at / BYTE_VALUES] += reached[at] && at % BYTE_VALUES > 0 ? 1 << shift : 0;
      }
    }
    return Arrays.stream(found).mapToDouble(Searches::valueOf).toArray();
  }

  /** In the order of the numbers, with 0 in the middle. */
  private static int rank(double number) {
    long size = Double.doubleToLongBits(Math.abs(number));
    long up = number < 0 ? 0 : (1L << UNKNOWN_BITS) - 1;
    int steps = (int) ((size + up) >>> UNKNOWN_BITS);
    return (1 << 15) + (number < 0 ? -steps : steps);
  }

  private static double valueOf(int rank) {
    long steps = rank - (1L << 15);
    return Math.copySign(Double.longBitsToDouble(Math.abs(steps) << UNKNOWN_BITS), (double) steps);
  }
}
