package io.dcatalyst.engine.collective;

/**
 * One trip up the spanning tree and down again. Each edge carries one message each way, and an
 * agent hears from all its children before it speaks.
 */
abstract class TreeExchange extends Exchange {
  final SpanningTree tree;

  /** Steps to the agent at which the trip turns: the root or its twin. */
  private final int depth;

  /** Rounds on the way up. */
  private final int climb;

  TreeExchange(SpanningTree tree) {
    this.tree = tree;
    depth = tree.inTwinBranch() ? tree.depth() - 1 : tree.depth();
    climb = tree.twinned() ? tree.height() - 1 : tree.height();
  }

  /** Children are heard in the order of their links. */
  abstract void fromChild(int link, double[] message);

  /** What this branch tells the parent, or the twin. */
  abstract double[] up();

  /** What the other half of the tree said in its {@link #up}. */
  abstract void fromTwin(double[] message);

  /** What the parent said in its {@link #down}. */
  abstract void fromParent(double[] message);

  abstract double[] down(int link);

  /** At a root without a twin, once all children have been heard. */
  void turn() {}

  /** After the last round. An agent that is alone has none. */
  void end() {}

  @Override
  final int rounds() {
    return tree.sumRounds();
  }

  @Override
  final double[] send(int round, int link) {
    if (link == tree.twin() || link == tree.parent()) {
      return round == climb - depth ? up() : NOTHING;
    }
    return tree.isChild(link) && round == rounds() - climb + depth ? down(link) : NOTHING;
  }

  @Override
  final void receive(int round, double[][] fromLinks) {
    if (round == climb - depth - 1) {
      for (int child : tree.children()) {
        if (child != tree.twin()) {
          fromChild(child, fromLinks[child]);
        }
      }
      if (tree.upLink() < 0) {
        turn();
      }
    } else if (tree.twin() >= 0 && round == climb) {
      fromTwin(fromLinks[tree.twin()]);
    } else if (depth > 0 && round == rounds() - climb + depth - 1) {
      fromParent(fromLinks[tree.parent()]);
    }
    if (round == rounds() - 1) {
      end();
    }
  }
}
