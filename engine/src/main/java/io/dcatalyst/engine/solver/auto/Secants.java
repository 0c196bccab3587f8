package io.dcatalyst.engine.solver.auto;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.engine.host.Memory;
import java.util.ArrayList;
import java.util.List;

/**
 * The latest steps with the changes of the mean gradient that they caused. They correct the shared
 * metric as in limited-memory BFGS, at no cost in messages.
 */
final class Secants {
  /** Pairs take at most this many numbers, unless that leaves fewer than the least useful count. */
  private static final int MOST_NUMBERS = 24_000_000;

  private static final int LEAST_PAIRS = 4;
  private static final int MOST_PAIRS = 40;

  private final int dimension;
  private final int capacity;
  private final Memory memory;
  private final Memory.Cell added;
  private final double[] products;

  /** A step s, the gradient's change t, and s·t, which is positive. */
  record Pair(double[] s, double[] t, double st) {}

  Secants(int dimension, Memory memory) {
    this.dimension = dimension;
    this.memory = memory;
    int affordable = Math.max(LEAST_PAIRS, MOST_NUMBERS / 2 / Math.max(1, dimension));
    capacity = Math.min(MOST_PAIRS, affordable);
    added = memory.cell("added", 0);
    products = memory.vector("products", capacity);
  }

  void add(Iterate from, Iterate to) {
    double st = 0;
    for (int i = 0; i < dimension; i++) {
      st += (to.x()[i] - from.x()[i]) * (to.y()[i] - from.y()[i]);
    }
    if (st > Double.MIN_NORMAL && Double.isFinite(st)) {
      int slot = (int) (added.count() % capacity);
      Pair pair = pair(slot);
      Kernels.combine(1, to.x(), -1, from.x(), pair.s());
      Kernels.combine(1, to.y(), -1, from.y(), pair.t());
      products[slot] = st;
      added.add(1);
    }
  }

  void clear() {
    added.set(0);
  }

  /** Oldest first. */
  List<Pair> pairs() {
    List<Pair> pairs = new ArrayList<>();
    for (long k = Math.max(0, added.count() - capacity); k < added.count(); k++) {
      pairs.add(pair((int) (k % capacity)));
    }
    return pairs;
  }

  private Pair pair(int slot) {
    return new Pair(
        memory.vector("s" + slot, dimension), memory.vector("t" + slot, dimension), products[slot]);
  }
}
