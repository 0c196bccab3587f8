package io.dcatalyst.engine.solver.method;

import io.dcatalyst.engine.host.Memory;

/** Nesterov's sequence: α stays √q if q is above 0, and otherwise α⁺² = (1 − α⁺)·α². */
public final class Momentum {
  /** The paper's α₀ for a convex problem. */
  static final double GOLDEN = (Math.sqrt(5) - 1) / 2;

  private final boolean constant;
  private final Memory.Cell alpha;

  /** {@code first} is α₀ for q = 0. */
  public Momentum(double q, double first, Memory memory) {
    constant = q > 0;
    alpha = memory.cell("alpha", constant ? Math.sqrt(Math.min(1, q)) : first);
  }

  /** The constant weight for a ratio q = μ/L above 0. */
  public static double of(double q) {
    double root = Math.sqrt(Math.min(1, q));
    return (1 - root) / (1 + root);
  }

  public double alpha() {
    return alpha.get();
  }

  /** Moves on to α⁺, and returns the weight α(1 − α)/(α² + α⁺). */
  public double next() {
    double a = alpha.get();
    alpha.set(constant ? a : a * (Math.sqrt(a * a + 4) - a) / 2);
    return a * (1 - a) / (a * a + alpha.get());
  }
}
