package io.dcatalyst.common.data;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import java.util.HexFormat;
import java.util.List;

/**
 * A 64-bit hash of rows in their order, to notice that data has changed; it is no defence against
 * forgery. Spelling, compression and block boundaries do not count, and explicit zeros count only
 * where they change the width or the index base. It is stored in results and checkpoints, so its
 * formula must stay as it is.
 */
public final class Fingerprint {
  private static final long INDEX_SPREAD = 0x9E3779B97F4A7C15L;
  private static final long MULTIPLIER = 0xD6E8FEB86659FD93L;

  private long hash = 1;
  private int largestIndex;
  private boolean hasIndexZero;

  public void add(RowBlock block) {
    for (int row = 0; row < block.rows(); row++) {
      add(block, row);
    }
  }

  private void add(RowBlock block, int row) {
    int[] indices = block.indices();
    double[] values = block.values();
    int start = block.starts()[row];
    int end = block.starts()[row + 1];
    long h = mix(hash, -1, block.labels()[row] + 0.0);
    for (int k = start; k < end; k++) {
      if (values[k] != 0) {
        h = mix(h, indices[k], values[k]);
      }
    }
    hash = h;
    if (end > start) {
      largestIndex = Math.max(largestIndex, indices[end - 1]);
      hasIndexZero |= indices[start] == 0;
    }
  }

  private static long mix(long hash, int index, double value) {
    long product = ((hash + index * INDEX_SPREAD) ^ Double.doubleToRawLongBits(value)) * MULTIPLIER;
    return product ^ (product >>> 29);
  }

  @Override
  public String toString() {
    return HexFormat.of().toHexDigits(mix(mix(hash, largestIndex, hasIndexZero ? 1 : 0), 0, 0));
  }

  /** Of several sites' data, from the fingerprint of each. */
  public static String joint(List<String> fingerprints) {
    return Hashing.farmHashFingerprint64()
        .hashString(String.join("", fingerprints), UTF_8)
        .toString();
  }
}
