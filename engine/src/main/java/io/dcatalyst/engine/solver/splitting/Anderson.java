package io.dcatalyst.engine.solver.splitting;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.engine.host.Memory;
import java.util.Arrays;

/**
 * Anderson's extrapolation of a fixed-point iteration: the next state is that affine combination of
 * the last few results whose residuals combine to the least. A state has several parts. Only the
 * residuals' inner products need a sum, and every agent then finds the same weights.
 */
final class Anderson {
  static final int DEEPEST = 10;

  /** An extrapolation that multiplies the squared residual by more than this is taken back. */
  private static final double MOST_GROWTH = 2;

  /** Bounds the weights, and keeps their system regular. */
  private static final double RIDGE = 1e-8;

  private static final int SLOTS = DEEPEST + 1;

  /** A stretch of the result stays in the cache while all the slots are added to it. */
  private static final int STRETCH = 2048;

  private final Memory memory;
  private final int residualLength;
  private final double[] gram;

  /** The steps since the last restart. */
  private final Memory.Cell steps;

  private final Memory.Cell depth;

  Anderson(int residualLength, Memory memory) {
    this.memory = memory;
    this.residualLength = residualLength;
    gram = memory.vector("gram", SLOTS * SLOTS);
    steps = memory.cell("steps", 0);
    depth = memory.cell("depth", DEEPEST);
  }

  /** How many earlier steps are kept. To be set before the second step. */
  void setDepth(int earlierSteps) {
    depth.set(earlierSteps);
  }

  void restart() {
    steps.set(0);
  }

  private int slot(int stepsBack) {
    return (int) ((steps.count() - stepsBack) % (depth.count() + 1));
  }

  private int earlier() {
    return (int) Math.min(steps.count(), depth.count());
  }

  /** Where the caller writes this step's residual. */
  double[] residual() {
    return residual(0);
  }

  private double[] residual(int stepsBack) {
    return memory.vector("residual-" + slot(stepsBack), residualLength);
  }

  /** Where the caller writes one part of this step's result. */
  double[] result(int part, int length) {
    return result(0, part, length);
  }

  private double[] result(int stepsBack, int part, int length) {
    return memory.vector("result-" + slot(stepsBack) + "-" + part, length);
  }

  /** This agent's terms of the residual's products with itself and then with the earlier ones. */
  double[] products() {
    double[] products = new double[earlier() + 1];
    double[][] residuals = new double[products.length][];
    Arrays.setAll(residuals, this::residual);
    // Memory limits this, so SIMD would not repay the time that a JVM takes to load it.
    for (int from = 0; from < residualLength; from += STRETCH) {
      int to = Math.min(residualLength, from + STRETCH);
      for (int back = 0; back < products.length; back++) {
        products[back] += Kernels.reproducibleDot(residuals[0], residuals[back], from, to);
      }
    }
    return products;
  }

  /** Ends a step: from the summed {@link #products}, writes each part of the next state. */
  void extrapolate(double[] products, double[]... parts) {
    for (int back = 0; back < products.length; back++) {
      gram[slot(0) * SLOTS + slot(back)] = products[back];
      gram[slot(back) * SLOTS + slot(0)] = products[back];
    }
    // The plain step from the state before rests on no extrapolation, so it is the way back.
    boolean failed = steps.count() > 1 && !(product(0, 0) <= MOST_GROWTH * product(1, 1));
    double[] weights = failed ? new double[0] : weights();
    for (int part = 0; part < parts.length; part++) {
      combine(failed ? 1 : 0, weights, part, parts[part]);
    }
    steps.set(failed ? 0 : steps.get() + 1);
  }

  private double product(int back, int otherBack) {
    return gram[slot(back) * SLOTS + slot(otherBack)];
  }

  /** The γ that minimizes ‖f_0 + Σ γ_k (f_k − f_0)‖, by elimination; none if that fails. */
  private double[] weights() {
    int n = earlier();
    double[][] system = new double[n][n + 1];
    for (int i = 0; i < n; i++) {
      system[i][n] = product(0, 0) - product(i + 1, 0);
      for (int j = 0; j < n; j++) {
        system[i][j] = product(i + 1, j + 1) - product(0, j + 1) + system[i][n];
      }
      system[i][i] += RIDGE * product(0, 0) + 1e-13 * product(i + 1, i + 1);
    }
    for (int pivot = 0; pivot < n; pivot++) {
      for (int i = 0; i < n; i++) {
        double factor = i == pivot ? 0 : system[i][pivot] / system[pivot][pivot];
        for (int j = pivot; j <= n; j++) {
          system[i][j] -= factor * system[pivot][j];
        }
      }
    }
    double[] weights = new double[n];
    Arrays.setAll(weights, i -> system[i][n] / system[i][i]);
    return Arrays.stream(weights).allMatch(Double::isFinite) ? weights : new double[0];
  }

  /** In plain loops, since agents that share a feature must get the same bits on any machine. */
  private void combine(int baseBack, double[] weights, int part, double[] out) {
    double[] base = result(baseBack, part, out.length);
    double[][] others = new double[weights.length][];
    Arrays.setAll(others, k -> result(k + 1, part, out.length));
    for (int from = 0; from < out.length; from += STRETCH) {
      int to = Math.min(out.length, from + STRETCH);
      System.arraycopy(base, from, out, from, to - from);
      for (int k = 0; k < weights.length; k++) {
        addDifference(weights[k], others[k], base, out, from, to);
      }
    }
  }

  private static void addDifference(
      double weight, double[] other, double[] base, double[] out, int from, int to) {
    for (int i = from; i < to; i++) {
      out[i] += weight * (other[i] - base[i]);
    }
  }
}
