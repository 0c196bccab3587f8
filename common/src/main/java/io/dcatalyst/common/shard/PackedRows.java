package io.dcatalyst.common.shard;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A shard's rows with the features renumbered for the cache. Frequent features come first, so that
 * they share cache lines. Those about equally frequent follow in the order in which the rows meet
 * them, so that the rarest stream from memory.
 */
final class PackedRows {
  /** One block's rows. Null values are all 1. */
  record Part(int firstRow, int[] starts, int[] places, double @Nullable [] values) {
    int rows() {
      return starts.length - 1;
    }
  }

  final Part[] parts;

  /** The shard's feature at each place. */
  final int[] features;

  PackedRows(Shard shard) {
    SparseBlock[] blocks =
        Arrays.stream(shard.blocks).map(Block::sparse).toArray(SparseBlock[]::new);
    int[] counts = new int[shard.ids().size()];
    for (SparseBlock block : blocks) {
      count(block.indices, counts);
    }
    int[] next = firstPlaces(counts);
    features = new int[counts.length];
    parts = new Part[blocks.length];
    for (int b = 0; b < blocks.length; b++) {
      int[] places = place(blocks[b].indices, counts, next);
      parts[b] = new Part(shard.firstRows[b], blocks[b].starts, places, blocks[b].values);
    }
  }

  private static void count(int[] indices, int[] counts) {
    for (int feature : indices) {
      counts[feature]++;
    }
  }

  /** Counts within a factor of two have one rank, and higher counts a lower one. */
  private static int rank(int count) {
    return Integer.numberOfLeadingZeros(count);
  }

  private static int[] firstPlaces(int[] counts) {
    int[] first = new int[Integer.SIZE + 2];
    for (int count : counts) {
      first[rank(count) + 1]++;
    }
    Arrays.parallelPrefix(first, Integer::sum);
    return first;
  }

  /** A feature's count gives way to the complement of its place when it is first met. */
  private int[] place(int[] indices, int[] counts, int[] next) {
    int[] places = new int[indices.length];
    for (int k = 0; k < places.length; k++) {
      int feature = indices[k];
      if (counts[feature] > 0) {
        int place = next[rank(counts[feature])]++;
        features[place] = feature;
        counts[feature] = ~place;
      }
      places[k] = ~counts[feature];
    }
    return places;
  }
}
