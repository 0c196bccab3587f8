package io.dcatalyst.engine.cv;

import com.google.common.hash.HashFunction;
import com.google.common.hash.Hashing;
import com.google.common.primitives.Longs;
import io.dcatalyst.common.InputException;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.host.Disclosure;
import io.dcatalyst.engine.host.Memory;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * Folds that keep each group's rows together, at whichever agents they are. Groups are hashed into
 * buckets, and only the buckets' total sizes are shared. The largest bucket goes to the smallest
 * fold, and so on.
 */
final class GroupedFolds {
  /** Few groups may collide and leave a fold empty, which another hash mends. */
  private static final int TRIES = 6;

  private final double[] groups;
  private final int folds;
  private final int buckets;
  private final long seed;

  GroupedFolds(double[] groups, int folds, long seed) {
    this.groups = groups;
    this.folds = folds;
    this.seed = seed;
    buckets = Math.max(256, Math.min(1 << 16, 4 * folds * folds));
  }

  Folds agree(Collectives collectives, Memory memory) {
    for (int attempt = 0; attempt < TRIES; attempt++) {
      int[] bucketOfRow = hash(attempt);
      double[] sizes = memory.once("group-sizes-" + attempt, () -> sizes(bucketOfRow, collectives));
      if (Arrays.stream(sizes).filter(size -> size > 0).count() >= folds) {
        return assign(bucketOfRow, sizes);
      }
    }
    throw new InputException(
        "--cv " + folds + ": the column of --cv-group has fewer values than that");
  }

  private int[] hash(int attempt) {
    HashFunction function = Hashing.murmur3_32_fixed(Long.hashCode(seed) * TRIES + attempt);
    return Arrays.stream(groups)
        .mapToInt(group -> Math.floorMod(function.hashLong((long) group).asInt(), buckets))
        .toArray();
  }

  private double[] sizes(int[] bucketOfRow, Collectives collectives) {
    double[] sizes = new double[buckets];
    for (int bucket : bucketOfRow) {
      sizes[bucket]++;
    }
    collectives.sum(Disclosure.GROUP_COUNTS, sizes);
    return sizes;
  }

  private Folds assign(int[] bucketOfRow, double[] sizes) {
    long[] heldOut = new long[folds];
    int[] foldOfBucket = new int[buckets];
    IntStream.range(0, buckets)
        .boxed()
        .sorted(Comparator.comparingDouble(bucket -> -sizes[bucket]))
        .forEachOrdered(
            bucket -> {
              int smallest = Longs.indexOf(heldOut, Longs.min(heldOut));
              foldOfBucket[bucket] = smallest;
              heldOut[smallest] += (long) sizes[bucket];
            });
    return new Folds(
        Arrays.stream(bucketOfRow).map(bucket -> foldOfBucket[bucket]).toArray(), heldOut);
  }
}
