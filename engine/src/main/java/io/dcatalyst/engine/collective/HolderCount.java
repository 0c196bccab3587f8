package io.dcatalyst.engine.collective;

import com.google.common.primitives.Doubles;
import io.dcatalyst.common.shard.FeatureIds;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Counts the agents that hold each feature. A branch tells its parent its ids and their counts, and
 * hears how many agents outside it hold each. So both ends of an edge learn which features occur on
 * both of its sides.
 */
final class HolderCount extends TreeExchange {
  private final BitFields fields;
  private final Map<Integer, Counts> children = new HashMap<>();
  private Counts branch;

  /** For each of the branch's ids, its holders in the rest of the tree; empty at a root. */
  private int[] outside = new int[0];

  private int used;

  private record Counts(FeatureIds ids, int[] holders) {
    /** The count for each of some other ids. */
    int[] at(FeatureIds others) {
      int[] found = others.positionsIn(ids);
      for (int k = 0; k < found.length; k++) {
        found[k] = found[k] < 0 ? 0 : holders[found[k]];
      }
      return found;
    }

    Counts plus(Counts other) {
      FeatureIds both = ids.union(other.ids);
      return new Counts(both, combine(at(both), 1, other.at(both)));
    }
  }

  HolderCount(SpanningTree tree, int agents, FeatureIds own) {
    super(tree);
    fields = BitFields.upTo(agents);
    int[] ones = new int[own.size()];
    Arrays.fill(ones, 1);
    branch = new Counts(own, ones);
    used = own.size();
  }

  /** Changes the first. */
  private static int[] combine(int[] counts, int sign, int[] others) {
    for (int k = 0; k < others.length; k++) {
      counts[k] += sign * others[k];
    }
    return counts;
  }

  @Override
  double[] up() {
    double[] count = {branch.ids.size()};
    return Doubles.concat(fields.pack(branch.holders), branch.ids.packed(), count);
  }

  private Counts read(double[] message) {
    int count = (int) message[message.length - 1];
    double[] ids = Arrays.copyOfRange(message, fields.words(count), message.length - 1);
    return new Counts(FeatureIds.unpack(ids), fields.unpack(message, count));
  }

  @Override
  void fromChild(int link, double[] message) {
    Counts child = read(message);
    children.put(link, child);
    branch = branch.plus(child);
    used = branch.ids.size();
  }

  @Override
  void fromTwin(double[] message) {
    Counts other = read(message);
    outside = other.at(branch.ids);
    used = branch.ids.union(other.ids).size();
  }

  @Override
  double[] down(int link) {
    return Doubles.concat(fields.pack(outside(child(link))), new double[] {used});
  }

  @Override
  void fromParent(double[] message) {
    outside = fields.unpack(message, branch.ids.size());
    used = (int) message[message.length - 1];
  }

  private Counts child(int link) {
    return children.getOrDefault(link, new Counts(FeatureIds.NONE, new int[0]));
  }

  private int[] outside(Counts child) {
    return combine(holders(child.ids), -1, child.holders);
  }

  /** Among all agents, for ids of this branch. */
  int[] holders(FeatureIds ids) {
    return new Counts(branch.ids, combine(branch.holders.clone(), 1, outside)).at(ids);
  }

  /** How many features some agent holds. */
  int used() {
    return used;
  }

  /** The features on both sides of a link; none for a link outside the tree. */
  FeatureIds crossing(int link) {
    Counts side = link == tree.upLink() ? branch : child(link);
    int[] beyond = link == tree.upLink() ? outside : outside(side);
    return FeatureIds.of(
        IntStream.range(0, beyond.length).filter(k -> beyond[k] > 0).map(side.ids::id).toArray());
  }
}
