package io.dcatalyst.common.io;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * Reads up to eight digits at once, from the bytes of a long. A loop over them would end in a
 * mispredicted branch whenever numbers differ in length.
 */
public final class Digits {
  /** How far past its position a load reads. */
  public static final int WIDTH = Long.BYTES;

  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long ZEROS = 0x3030303030303030L;

  private Digits() {}

  public static long load(byte[] text, int position) {
    return (long) LONGS.get(text, position);
  }

  /** How many of the bytes are digits before the first that is not. */
  public static int count(long bytes) {
    // The top bit of a byte is set by the sum if it is above '9', by the difference if below '0'.
    long others = ((bytes + 0x4646464646464646L) | (bytes - ZEROS)) & 0x8080808080808080L;
    return Long.numberOfTrailingZeros(others) >>> 3;
  }

  /** The number that the first {@code count} bytes spell. */
  public static int value(long bytes, int count) {
    int halfShift = 32 - 4 * count;
    long ones = (bytes - ZEROS) << halfShift << halfShift;
    long pairs = ((ones * (1 + (10 << 8))) >>> 8) & 0x00FF00FF00FF00FFL;
    long fours = ((pairs * (1 + (100 << 16))) >>> 16) & 0x0000FFFF0000FFFFL;
    return (int) ((fours * (1 + (10_000L << 32))) >>> 32);
  }
}
