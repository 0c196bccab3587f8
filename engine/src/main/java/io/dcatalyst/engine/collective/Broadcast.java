package io.dcatalyst.engine.collective;

import io.dcatalyst.common.kernel.Kernels;

/** Hands the root's vector down the spanning tree, in place. */
final class Broadcast extends Exchange {
  private final SpanningTree tree;
  private final double[] vector;
  private double[] held;

  Broadcast(SpanningTree tree, double[] vector) {
    this.tree = tree;
    this.vector = vector;
    held = tree.depth() == 0 ? vector.clone() : NOTHING;
  }

  @Override
  int rounds() {
    return tree.height();
  }

  @Override
  double[] send(int round, int link) {
    return round == tree.depth() && tree.isChild(link) ? held : NOTHING;
  }

  @Override
  void receive(int round, double[][] fromLinks) {
    if (round == tree.depth() - 1) {
      held = fromLinks[tree.parent()];
      Kernels.copy(held, vector);
    }
  }
}
