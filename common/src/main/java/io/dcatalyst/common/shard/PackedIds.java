package io.dcatalyst.common.shard;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.Arrays;

/**
 * Ascending ids as varints, eight bytes to a double from its lowest bits up. Each run of
 * consecutive ids is twice its distance from the id before (or from −1), plus 1 if the run is
 * longer than one; then its length follows. Zeros fill the last double. Stored files hold this
 * form.
 */
final class PackedIds {
  private static final int MOST_IDS = 1 << 28;

  private final double[] words;
  private int bytes;

  private PackedIds(double[] words) {
    this.words = words;
  }

  static double[] pack(int[] ids) {
    long[] bits = new long[ids.length / 8 * 5 + 6];
    int bytes = 0;
    for (int from = 0, to; from < ids.length; from = to) {
      to = from + 1;
      while (to < ids.length && ids[to] == ids[to - 1] + 1) {
        to++;
      }
      long distance = ids[from] - (from == 0 ? -1L : ids[from - 1]);
      bytes = write(2 * distance + (to - from > 1 ? 1 : 0), bits, bytes);
      bytes = to - from > 1 ? write(to - from, bits, bytes) : bytes;
    }
    return Arrays.stream(bits, 0, (bytes + 7) / 8).mapToDouble(Double::longBitsToDouble).toArray();
  }

  private static int write(long value, long[] bits, int firstByte) {
    int at = firstByte;
    for (long rest = value; rest != 0; rest >>>= 7, at++) {
      bits[at / 8] |= (rest > 127 ? (rest & 127) | 128 : rest) << (8 * (at % 8));
    }
    return at;
  }

  /** Throws {@link IllegalArgumentException} for what {@link #pack} cannot have made. */
  static int[] unpack(double[] packed) {
    PackedIds in = new PackedIds(packed);
    int[] ids = new int[8 * packed.length];
    int count = 0;
    long last = -1;
    for (long head = in.read(); head != 0; head = in.read()) {
      long first = last + head / 2;
      long length = head % 2 == 1 ? in.read() : 1;
      last = first + length - 1;
      checkArgument(last < Integer.MAX_VALUE && count + length <= MOST_IDS, "too many ids");
      if (count + length > ids.length) {
        ids = Arrays.copyOf(ids, (int) (count + length + count / 2));
      }
      for (long id = first; id <= last; id++) {
        ids[count++] = (int) id;
      }
    }
    return Arrays.copyOf(ids, count);
  }

  /** 0 at the end. */
  private long read() {
    long value = 0;
    for (int shift = 0; bytes / 8 < words.length; shift += 7) {
      checkArgument(shift <= 28, "an id is too large");
      long next = Double.doubleToRawLongBits(words[bytes / 8]) >>> (8 * (bytes % 8));
      bytes++;
      value |= (next & 127) << shift;
      if ((next & 128) == 0) {
        break;
      }
    }
    return value;
  }
}
