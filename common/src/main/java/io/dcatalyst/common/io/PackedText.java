package io.dcatalyst.common.io;

import static com.google.common.base.Preconditions.checkArgument;
import static java.nio.charset.StandardCharsets.UTF_8;

/** Text as whole numbers, for messages and checkpoints, which hold nothing but vectors. */
public final class PackedText {
  /** So many fit a double exactly. */
  private static final int BYTES_EACH = 6;

  private PackedText() {}

  /** The number of UTF-8 bytes, and then those. */
  public static double[] pack(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    double[] packed = new double[1 + (bytes.length + BYTES_EACH - 1) / BYTES_EACH];
    packed[0] = bytes.length;
    for (int i = 0; i < bytes.length; i++) {
      packed[1 + i / BYTES_EACH] += (double) ((bytes[i] & 0xFFL) << shift(i));
    }
    return packed;
  }

  public static String unpack(double[] packed) {
    checkArgument(
        packed.length > 0 && packed[0] >= 0 && packed[0] <= BYTES_EACH * (packed.length - 1.0),
        "not a packed text");
    byte[] bytes = new byte[(int) packed[0]];
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = (byte) ((long) packed[1 + i / BYTES_EACH] >> shift(i));
    }
    return new String(bytes, UTF_8);
  }

  private static int shift(int position) {
    return Byte.SIZE * (position % BYTES_EACH);
  }
}
