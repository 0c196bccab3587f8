package io.dcatalyst.engine.solver.method;

import io.dcatalyst.common.kernel.Kernels;

/** The network step of the variance-reduced EXTRA and DIGing methods of Li, Lin and Fang. */
public final class Coupling {
  private final Laplacian laplacian;
  private final double c;
  private final boolean squared;
  private final double[] dualStep;
  private final double[] pull;

  private Coupling(LocalProblem f, Laplacian laplacian, double c, boolean squared) {
    this.laplacian = laplacian;
    this.c = c;
    this.squared = squared;
    pull = f.zeros("pull");
    dualStep = squared ? f.scratch() : pull;
  }

  /** Both parts are G/2. */
  public static Coupling extra(LocalProblem f, Laplacian laplacian) {
    return new Coupling(f, laplacian, 0.5, false);
  }

  /** With P = c·G, the dual's step is P² and the pull 2P − P². */
  public static Coupling diging(LocalProblem f, Laplacian laplacian, double c) {
    return new Coupling(f, laplacian, c, true);
  }

  /** The condition number that the network adds. */
  public double kappa() {
    double gap = c * laplacian.gap();
    return squared ? 1 / (gap * gap) : 1 / gap;
  }

  /** Exchanges v, which renews the {@link #pull}, and adds a step to the dual. */
  public void exchange(double[] v, double dualWeight, double[] dual) {
    laplacian.apply(c, v, pull);
    if (squared) {
      laplacian.apply(c, pull, dualStep);
      Kernels.combine(2, pull, -1, dualStep, pull);
    }
    Kernels.axpy(dualWeight, dualStep, dual);
  }

  /** What draws the last vector exchanged towards agreement; saved, and read-only. */
  public double[] pull() {
    return pull;
  }
}
