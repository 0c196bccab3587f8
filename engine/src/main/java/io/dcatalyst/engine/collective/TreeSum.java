package io.dcatalyst.engine.collective;

import io.dcatalyst.common.kernel.Kernels;

/** Sums a vector up the spanning tree and hands the total down again, in place. */
final class TreeSum extends Exchange {
  private final SpanningTree tree;
  private final double[] vector;

  /** Steps to the agent that first holds the total: the root or its twin. */
  private final int depth;

  /** Rounds on the way up. */
  private final int climb;

  /** This branch's sum, and later the total. */
  private double[] sum;

  TreeSum(SpanningTree tree, double[] vector) {
    this.tree = tree;
    this.vector = vector;
    depth = tree.inTwinBranch() ? tree.depth() - 1 : tree.depth();
    climb = tree.twinned() ? tree.height() - 1 : tree.height();
    sum = vector.clone();
  }

  @Override
  int rounds() {
    return tree.sumRounds();
  }

  @Override
  double[] send(int round, int link) {
    boolean due;
    if (link == tree.twin()) {
      due = round == climb;
    } else if (link == tree.parent()) {
      due = round == climb - depth;
    } else {
      due = tree.isChild(link) && round == rounds() - climb + depth;
    }
    return due ? sum : NOTHING;
  }

  @Override
  void receive(int round, double[][] fromLinks) {
    if (round == climb - depth - 1) {
      for (int child : tree.children()) {
        if (child != tree.twin()) {
          Kernels.axpy(1, fromLinks[child], sum);
        }
      }
    } else if (tree.twin() >= 0 && round == climb) {
      // Addition commutes, so both ends get the same bits.
      double[] total = new double[sum.length];
      Kernels.combine(1, sum, 1, fromLinks[tree.twin()], total);
      sum = total;
    } else if (depth > 0 && round == rounds() - climb + depth - 1) {
      sum = fromLinks[tree.parent()];
    }
    if (round == rounds() - 1) {
      Kernels.copy(sum, vector);
    }
  }
}
