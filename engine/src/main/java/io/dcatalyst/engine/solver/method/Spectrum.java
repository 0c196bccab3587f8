package io.dcatalyst.engine.solver.method;

import io.dcatalyst.common.graph.Topology;

/** The smallest non-zero eigenvalue of I − W and the largest; both 1 for a single agent. */
public record Spectrum(double lowest, double highest) {
  public static Spectrum of(LocalProblem f) {
    return of(f.collectives().topology());
  }

  public static Spectrum of(Topology topology) {
    if (topology.rho() == 0) {
      return new Spectrum(1, 1);
    }
    double[] eigenvalues = topology.eigenvalues();
    return new Spectrum(1 - eigenvalues[eigenvalues.length - 2], 1 - eigenvalues[0]);
  }

  /** The graph's condition number. */
  public double chi() {
    return highest / lowest;
  }
}
