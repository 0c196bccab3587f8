package io.dcatalyst.engine.solver.method;

/** A smooth convex term of one agent's f_i, besides its loss and its l2 term. */
public interface SmoothPenalty {
  SmoothPenalty NONE = new HuberPenalty(0, 0);

  double value(double[] x);

  /** Adds {@code factor} times the gradient at x. */
  void addGradient(double factor, double[] x, double[] sum);

  double maxCurvature();
}
