package io.dcatalyst.engine.collective;

import io.dcatalyst.common.kernel.Kernels;

/** Sums a vector up the spanning tree and hands the total down again, in place. */
final class TreeSum extends TreeExchange {
  private final double[] vector;

  /** This branch's sum, and later the total. */
  private double[] sum;

  TreeSum(SpanningTree tree, double[] vector) {
    super(tree);
    this.vector = vector;
    sum = vector.clone();
  }

  @Override
  void fromChild(int link, double[] message) {
    Kernels.axpy(1, message, sum);
  }

  @Override
  double[] up() {
    return sum;
  }

  @Override
  void fromTwin(double[] message) {
    // Addition commutes, so both ends get the same bits.
    double[] total = new double[sum.length];
    Kernels.combine(1, sum, 1, message, total);
    sum = total;
  }

  @Override
  void fromParent(double[] message) {
    sum = message;
  }

  @Override
  double[] down(int link) {
    return sum;
  }

  @Override
  void end() {
    Kernels.copy(sum, vector);
  }
}
