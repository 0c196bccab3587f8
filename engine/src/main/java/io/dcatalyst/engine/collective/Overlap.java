package io.dcatalyst.engine.collective;

import io.dcatalyst.common.shard.FeatureIds;
import io.dcatalyst.engine.host.Memory;
import java.util.Arrays;
import java.util.function.Supplier;

/**
 * How this agent's features overlap with the others', for vectors that have a place for its own
 * features only. It comes from {@link Collectives#overlap}, and serves every sum of a job.
 */
public final class Overlap {
  private final int used;
  private final int[] holders;

  /** How many features cross some link of this agent. They are numbered in the order of ids. */
  final int crossing;

  /** For each link, the numbers of those that cross it. */
  final int[][] byLink;

  /** For each of this agent's features, its number among those that cross; else −1. */
  final int[] own;

  Overlap(FeatureIds ids, int agents, int degree, Supplier<HolderCount> counting, Memory memory) {
    BitFields fields = BitFields.upTo(agents);
    used =
        (int)
            memory.onceNumber(
                "used",
                () -> {
                  HolderCount count = counting.get();
                  memory.once("holders", () -> fields.pack(count.holders(ids)));
                  for (int link = 0; link < degree; link++) {
                    memory.once("link-" + link, count.crossing(link)::packed);
                  }
                  return count.used();
                });
    holders = fields.unpack(memory.find("holders").orElseThrow(), ids.size());
    FeatureIds[] lists = new FeatureIds[degree];
    Arrays.setAll(lists, link -> FeatureIds.unpack(memory.find("link-" + link).orElseThrow()));
    FeatureIds all = Arrays.stream(lists).reduce(FeatureIds.NONE, FeatureIds::union);
    crossing = all.size();
    byLink = Arrays.stream(lists).map(list -> list.positionsIn(all)).toArray(int[][]::new);
    own = ids.positionsIn(all);
  }

  /**
   * For masked sums, which carry all features in use; {@code own} has this agent's places there.
   */
  Overlap(int used, int[] own, int[] holders) {
    this.used = used;
    this.own = own;
    this.holders = holders;
    crossing = 0;
    byLink = new int[0][];
  }

  /** How many features some agent has. */
  public int used() {
    return used;
  }

  /** How many agents have this one's feature at a position, itself included. */
  public int holders(int feature) {
    return holders[feature];
  }

  /**
   * The length of the errors that a rounded sum of {@code width} numbers a feature carries over.
   */
  public int carried(int width) {
    return crossing * width;
  }
}
