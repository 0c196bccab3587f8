package io.dcatalyst.engine.solver.method;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.engine.collective.Polynomial;

/**
 * G, a Chebyshev polynomial in W that maps agreement to 0 and has its other eigenvalues between
 * {@link #gap} and 1. Of degree 1 it is I − W, scaled.
 */
public final class Laplacian {
  private final LocalProblem f;
  private final Polynomial polynomial;
  private final double residual;

  private Laplacian(LocalProblem f, double degree) {
    this.f = f;
    Spectrum spectrum = Spectrum.of(f);
    polynomial =
        Polynomial.chebyshev(
            1 - spectrum.highest(), 1 - spectrum.lowest(), f.count("gossip_rounds", () -> degree));
    residual = Math.abs(polynomial.at(1 - spectrum.lowest()));
  }

  /** One round, unless {@code gossip_rounds} is set. */
  public static Laplacian plain(LocalProblem f) {
    return new Laplacian(f, 1);
  }

  /** ⌈√χ⌉ rounds, which make the gap a constant, unless {@code gossip_rounds} is set. */
  public static Laplacian accelerated(LocalProblem f) {
    return new Laplacian(f, Math.sqrt(Spectrum.of(f).chi()));
  }

  public double gap() {
    return (1 - residual) / (1 + residual);
  }

  /** out = factor·G·v; they must be different arrays. */
  public void apply(double factor, double[] v, double[] out) {
    Kernels.copy(v, out);
    f.gossip(polynomial, out);
    double scale = factor / (1 + residual);
    for (int i = 0; i < out.length; i++) {
      out[i] = scale * (v[i] - out[i]);
    }
  }
}
