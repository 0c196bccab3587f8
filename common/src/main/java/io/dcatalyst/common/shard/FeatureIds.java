package io.dcatalyst.common.shard;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An immutable set of feature ids. It numbers them from 0 in ascending order, so that a vector over
 * the set has no place for an id outside it.
 */
public final class FeatureIds {
  public static final FeatureIds NONE = new FeatureIds(new int[0]);

  /** A bitmap may have this many words for each id; sparser sets are searched instead. */
  private static final int MOST_WORDS_PER_ID = 16;

  private final int[] ids;

  /** Built when first asked for. */
  private volatile @Nullable IntUnaryOperator positions;

  private FeatureIds(int[] ids) {
    this.ids = ids;
  }

  /** Takes ownership of ids that ascend from 0 or more. */
  public static FeatureIds of(int... ids) {
    for (int k = 0; k < ids.length; k++) {
      checkArgument(ids[k] > (k == 0 ? -1 : ids[k - 1]), "ids must ascend from 0 or more");
    }
    return new FeatureIds(ids);
  }

  public static FeatureIds of(BitSet set) {
    int[] ids = new int[set.cardinality()];
    for (int k = 0, id = -1; k < ids.length; k++) {
      id = set.nextSetBit(id + 1);
      ids[k] = id;
    }
    return new FeatureIds(ids);
  }

  public static FeatureIds range(int first, int count) {
    return of(IntStream.range(first, first + count).toArray());
  }

  /** The inverse of {@link #packed}. */
  public static FeatureIds unpack(double[] packed) {
    return of(PackedIds.unpack(packed));
  }

  /** About a byte for each id or run of ids, in the bits of doubles: for messages and files. */
  public double[] packed() {
    return PackedIds.pack(ids);
  }

  public int size() {
    return ids.length;
  }

  public int id(int position) {
    return ids[position];
  }

  /** −1 if there is none. */
  public int highest() {
    return ids.length == 0 ? -1 : ids[ids.length - 1];
  }

  /** How many are less than this one. */
  public int countBelow(long id) {
    int found = id > highest() ? ids.length : Arrays.binarySearch(ids, (int) id);
    return found >= 0 ? found : -found - 1;
  }

  /** Maps an id to its position, or to a negative number if the set lacks it. */
  public IntUnaryOperator positions() {
    IntUnaryOperator built = positions;
    if (built == null) {
      built = lookUp();
      positions = built;
    }
    return built;
  }

  private IntUnaryOperator lookUp() {
    int words = highest() / Long.SIZE + 1;
    if (words > (long) MOST_WORDS_PER_ID * ids.length) {
      return id -> Arrays.binarySearch(ids, id);
    }
    long[] bits = new long[words];
    int[] before = new int[words];
    for (int k = ids.length - 1; k >= 0; k--) {
      bits[ids[k] >>> 6] |= 1L << ids[k];
      before[ids[k] >>> 6] = k;
    }
    return id -> {
      int word = id >>> 6;
      long bit = 1L << id;
      return word < words && (bits[word] & bit) != 0
          ? before[word] + Long.bitCount(bits[word] & (bit - 1))
          : -1;
    };
  }

  /** Where each of these stands in another set; −1 for one that it lacks. */
  public int[] positionsIn(FeatureIds other) {
    int[] found = new int[ids.length];
    for (int k = 0, at = 0; k < ids.length; k++) {
      while (at < other.ids.length && other.ids[at] < ids[k]) {
        at++;
      }
      found[k] = at < other.ids.length && other.ids[at] == ids[k] ? at : -1;
    }
    return found;
  }

  public FeatureIds union(FeatureIds other) {
    int[] both = new int[ids.length + other.ids.length];
    int count = 0;
    int at = 0;
    for (int id : ids) {
      for (; at < other.ids.length && other.ids[at] <= id; at++) {
        if (other.ids[at] < id) {
          both[count++] = other.ids[at];
        }
      }
      both[count++] = id;
    }
    System.arraycopy(other.ids, at, both, count, other.ids.length - at);
    count += other.ids.length - at;
    return count == ids.length ? this : new FeatureIds(Arrays.copyOf(both, count));
  }

  public FeatureIds minus(FeatureIds other) {
    int[] left = positionsIn(other);
    int count = 0;
    for (int k = 0; k < ids.length; k++) {
      if (left[k] < 0) {
        left[count++] = ids[k];
      }
    }
    return count == ids.length ? this : new FeatureIds(Arrays.copyOf(left, count));
  }

  /** The same features under another index base. */
  public FeatureIds shifted(int by) {
    return by == 0 ? this : of(Arrays.stream(ids).map(id -> id + by).toArray());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof FeatureIds that && Arrays.equals(ids, that.ids);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(ids);
  }

  @Override
  public String toString() {
    return ids.length <= 20 ? Arrays.toString(ids) : ids.length + " ids up to " + highest();
  }
}
