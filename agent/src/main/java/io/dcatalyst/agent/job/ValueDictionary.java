package io.dcatalyst.agent.job;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Numbers of which few differ, such as pixels or counts, as a byte each and a table. */
record ValueDictionary(double[] table, byte[] codes) {
  private static final int MAX_SIZE = 256;
  private static final int SLOT_BITS = 12;

  /** Null if too many differ. */
  static @Nullable ValueDictionary of(double[] numbers) {
    long[] table = new long[MAX_SIZE];
    // Each slot of this hash table holds a code plus one.
    short[] slots = new short[1 << SLOT_BITS];
    byte[] codes = new byte[numbers.length];
    int size = 0;
    for (int k = 0; k < numbers.length; k++) {
      long bits = Double.doubleToRawLongBits(numbers[k]);
      int slot = (int) ((bits * 0x9E3779B97F4A7C15L) >>> (Long.SIZE - SLOT_BITS));
      while (slots[slot] != 0 && table[slots[slot] - 1] != bits) {
        slot = (slot + 1) & (slots.length - 1);
      }
      if (slots[slot] == 0) {
        if (size == MAX_SIZE) {
          return null;
        }
        table[size++] = bits;
        slots[slot] = (short) size;
      }
      codes[k] = (byte) (slots[slot] - 1);
    }
    double[] values = new double[size];
    for (int code = 0; code < size; code++) {
      values[code] = Double.longBitsToDouble(table[code]);
    }
    return new ValueDictionary(values, codes);
  }

  /** A code beyond the table stands for 0. */
  double[] expand() {
    double[] full = Arrays.copyOf(table, MAX_SIZE);
    double[] numbers = new double[codes.length];
    for (int k = 0; k < codes.length; k++) {
      numbers[k] = full[codes[k] & 0xFF];
    }
    return numbers;
  }
}
