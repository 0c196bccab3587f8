package io.dcatalyst.common.kernel;

import java.util.List;
import java.util.function.Consumer;

/**
 * Solves with C + m·mᵀ, given a solver for C, where m·mᵀ may be so much larger than C that their
 * sum would lose it. It is Sherman and Morrison's formula, with the parts along m and across it
 * kept apart. It adds no rounding that differs between machines.
 */
public final class RankOneUpdate implements Consumer<double[]> {
  /** Each projection leaves a rounding error of the one before. */
  private static final int PROJECTIONS = 3;

  private final Consumer<double[]> inner;
  private final double[] m;

  /** C⁻¹m. */
  private final double[] q;

  private final double mq;

  private RankOneUpdate(Consumer<double[]> inner, double[] m) {
    this.inner = inner;
    this.m = m;
    q = m.clone();
    inner.accept(q);
    mq = Kernels.reproducibleDot(m, q);
  }

  /** A solver, in place, for the matrix of {@code solver} plus each vector's outer product. */
  public static Consumer<double[]> of(Consumer<double[]> solver, List<double[]> vectors) {
    Consumer<double[]> updated = solver;
    for (double[] vector : vectors) {
      RankOneUpdate update = new RankOneUpdate(updated, vector);
      updated = update.mq > 0 ? update : updated;
    }
    return updated;
  }

  @Override
  public void accept(double[] b) {
    double along = remove(m, q, b);
    inner.accept(b);
    remove(q, m, b);
    Kernels.axpy(along / (1 + mq), q, b);
  }

  /** Subtracts the multiple of a vector that leaves v orthogonal to a normal; returns it. */
  private double remove(double[] vector, double[] normal, double[] v) {
    double total = 0;
    for (int k = 0; k < PROJECTIONS; k++) {
      double multiple = Kernels.reproducibleDot(normal, v) / mq;
      Kernels.axpy(-multiple, vector, v);
      total += multiple;
    }
    return total;
  }
}
