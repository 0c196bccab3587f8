package io.dcatalyst.engine.solver.paper;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.engine.collective.Polynomial;
import io.dcatalyst.engine.solver.InnerMethod;
import io.dcatalyst.engine.solver.method.Accelerable;
import io.dcatalyst.engine.solver.method.LocalProblem;
import io.dcatalyst.engine.solver.method.Spectrum;
import io.dcatalyst.engine.solver.method.Tuning;
import java.util.Arrays;
import java.util.Set;

/**
 * PUDA (Alghunaim, Ryu, Yuan and Sayed), a family in A = (I + W)/2. With p = 1 or 2, H² = (I −
 * A)^p, and either M = A^p and C = 0, or M = I and C = I − A^p.
 *
 * <pre>
 *   v = (I − C)x − η∇f(x) − w,   w⁺ = w + H²v,   x⁺ = prox(Mv)
 * </pre>
 */
public final class Puda implements InnerMethod {
  public static final Accelerable PROX_ED =
      member("prox-ed", "proximal Exact Diffusion", new Form(1, true));
  public static final Accelerable PROX_ATC =
      member("prox-atc", "proximal adapt-then-combine gradient tracking", new Form(2, true));
  public static final Accelerable EXTRA =
      member("extra", "EXTRA, with a proximal step", new Form(1, false));
  public static final Accelerable DIGING =
      member("diging", "DIGing, with a proximal step", new Form(2, false));

  private static final Polynomial A = new Polynomial(new double[] {0.5}, new double[] {0});

  /** T times σ. */
  private static final double INNER_FACTOR = 2;

  private record Form(int p, boolean mixesAfterStep) implements Tuning {
    /** The smallest non-zero eigenvalue of H². */
    double sigma(LocalProblem f) {
      return StrictMath.pow(Spectrum.of(f).lowest() / 2, p);
    }

    /** The largest eigenvalue of C. */
    double c(LocalProblem f) {
      return mixesAfterStep ? 0 : 1 - StrictMath.pow(1 - Spectrum.of(f).highest() / 2, p);
    }

    @Override
    public InnerMethod create(LocalProblem f) {
      return new Puda(f, this);
    }

    @Override
    public double mu(LocalProblem f) {
      return f.constants().muMin();
    }

    @Override
    public double delta(LocalProblem f) {
      double room = (2 - c(f)) * (2 - c(f)) - 4 * sigma(f);
      // No δ balances the two rates when there is no room; L_max is then as good as any.
      double share = room > 0 ? 4 * sigma(f) / room : 1;
      return share * (f.constants().lMax() - mu(f)) - mu(f);
    }

    @Override
    public double innerIterations(LocalProblem f, double delta) {
      return INNER_FACTOR / sigma(f);
    }
  }

  private final LocalProblem f;
  private final Form form;
  private final double eta;
  private final double[] x;
  private final double[] w;

  /** (I − C)x. */
  private final double[] mixedX;

  private final double[] v;
  private final double[] mixedV;

  private static Accelerable member(String name, String summary, Form form) {
    return new Accelerable(name, summary, Set.of(), Set.of("step", "L_max"), form);
  }

  private Puda(LocalProblem f, Form form) {
    this.f = f;
    this.form = form;
    eta = f.number("step", () -> (2 - form.c(f)) / (2 * f.constants().lMax()));
    x = f.point("x");
    w = f.zeros("w");
    mixedX = form.mixesAfterStep ? x : f.point("mixed-x");
    v = f.scratch();
    mixedV = f.scratch();
  }

  @Override
  public void iterate() {
    f.gradient(x, v);
    for (int i = 0; i < v.length; i++) {
      v[i] = mixedX[i] - eta * v[i] - w[i];
    }
    if (form.mixesAfterStep) {
      updateDual(mixedV);
      Kernels.copy(mixedV, x);
      f.prox(x, eta);
    } else if (f.smooth()) {
      Kernels.copy(v, x);
      updateDual(mixedV);
      Kernels.copy(mixedV, mixedX);
    } else {
      // M = I makes x⁺ known at once, so it travels in the same rounds as v.
      Kernels.copy(v, x);
      f.prox(x, eta);
      Kernels.copy(x, mixedX);
      updateDual(mixedV, mixedX);
    }
  }

  /** Adds H²v to w, leaves A^p·v in the first vector, and applies A^p to any other. */
  private void updateDual(double[]... mixed) {
    Kernels.copy(v, mixedV);
    f.gossip(A, mixed);
    Kernels.combine(1, v, -1, mixedV, v);
    if (form.p == 2) {
      // (I − A)²v = (v − Av) − (Av − A²v).
      double[] once = Arrays.copyOf(mixedV, mixedV.length);
      f.gossip(A, mixed);
      for (int i = 0; i < v.length; i++) {
        v[i] -= once[i] - mixedV[i];
      }
    }
    Kernels.axpy(1, v, w);
  }

  @Override
  public double[] x() {
    return x;
  }

  @Override
  public void centreMoved(double[] from, double[] to) {
    // Both x and w carry over as they are.
  }
}
