package io.dcatalyst.engine.collective;

import java.util.Arrays;

/**
 * A sparse sum whose numbers travel in 21 bits, three to a double: the sign, the whole exponent and
 * nine bits of the fraction. So every scale keeps three digits. Whoever rounds keeps the error and
 * adds it to the next sum, and a running total of such sums does not drift.
 */
final class RoundedSum extends SparseSum {
  private static final BitFields FIELDS = new BitFields(21);
  private static final int DROPPED = Long.SIZE - FIELDS.bits();

  private final double[] errors;

  RoundedSum(SpanningTree tree, Overlap overlap, double[] vector, int width, double[] errors) {
    super(tree, overlap, vector, width);
    this.errors = errors;
    for (int i = 0; i < sums.length; i++) {
      sums[i] += errors[i];
      errors[i] = 0;
    }
  }

  @Override
  void round(boolean keepErrors) {
    for (int i = 0; i < sums.length; i++) {
      long bits = Double.doubleToRawLongBits(sums[i]) + (1L << (DROPPED - 1));
      double rounded = Double.longBitsToDouble(bits >>> DROPPED << DROPPED);
      errors[i] += keepErrors ? sums[i] - rounded : 0;
      sums[i] = rounded;
    }
  }

  @Override
  double[] encode(double[] numbers, int spare) {
    int[] fields = new int[numbers.length];
    for (int i = 0; i < fields.length; i++) {
      fields[i] = (int) (Double.doubleToRawLongBits(numbers[i]) >>> DROPPED);
    }
    return Arrays.copyOf(FIELDS.pack(fields), FIELDS.words(fields.length) + spare);
  }

  @Override
  double[] decode(double[] message, int count) {
    int[] fields = FIELDS.unpack(message, count);
    double[] numbers = new double[count];
    for (int i = 0; i < count; i++) {
      numbers[i] = Double.longBitsToDouble((long) fields[i] << DROPPED);
    }
    return numbers;
  }
}
