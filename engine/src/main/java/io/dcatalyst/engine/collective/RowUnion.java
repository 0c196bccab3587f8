package io.dcatalyst.engine.collective;

import io.dcatalyst.common.shard.FeatureIds;
import java.util.HashMap;
import java.util.Map;

/** Brings every feature's row to every agent. A child is not sent back what it has sent. */
final class RowUnion extends TreeExchange {
  private final Map<Integer, FeatureIds> fromChildren = new HashMap<>();
  private FeatureRows known;

  RowUnion(SpanningTree tree, FeatureRows own) {
    super(tree);
    known = own.nonzero();
  }

  private FeatureIds learn(double[] message) {
    FeatureRows heard = FeatureRows.unpack(message, known.width());
    known = known.union(heard);
    return heard.ids();
  }

  @Override
  void fromChild(int link, double[] message) {
    fromChildren.put(link, learn(message));
  }

  @Override
  double[] up() {
    return known.packed();
  }

  @Override
  void fromTwin(double[] message) {
    learn(message);
  }

  @Override
  void fromParent(double[] message) {
    learn(message);
  }

  @Override
  double[] down(int link) {
    return known.without(fromChildren.getOrDefault(link, FeatureIds.NONE)).packed();
  }

  FeatureRows rows() {
    return known;
  }
}
