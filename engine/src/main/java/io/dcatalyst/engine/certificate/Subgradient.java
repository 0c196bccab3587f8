package io.dcatalyst.engine.certificate;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.common.problem.L1Box;
import io.dcatalyst.common.problem.Problem;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * A ξ for which r(x) ≥ r(w) + ξ·(x − w) − slack everywhere. It is fixed on the <em>face</em>, where
 * the dual point must balance it. Elsewhere a weight sits at a kink or a bound, and ξ follows the
 * dual point as far as it may.
 */
final class Subgradient {
  /** The share of w by which the prox of an unknown penalty is probed. */
  private static final double PROBE = 1e-2;

  private final Problem problem;
  private final double[] w;
  private final double[] slope;
  private final BitSet face = new BitSet();
  private final double slack;

  /** {@code v} is the mean loss's gradient at w. */
  Subgradient(Problem problem, double[] w, double[] v) {
    this.problem = problem;
    this.w = w;
    slope = new double[w.length];
    if (problem.penalty() instanceof L1Box box) {
      for (int i = 0; i < w.length; i++) {
        face.set(i, box.isFree(i, w[i]));
        slope[i] = Math.signum(w[i]) * box.l1At(i);
      }
      slack = 0;
    } else {
      face.set(0, w.length);
      slack = fromProx(v);
    }
  }

  /** For p = prox(y), (y − p)/t is a subgradient at p. */
  private double fromProx(double[] v) {
    double[] gradient =
        IntStream.range(0, w.length).mapToDouble(i -> smoothSlope(i, v[i], 0)).toArray();
    double ratio = Kernels.reproducibleDot(w, w) / Kernels.reproducibleDot(gradient, gradient);
    double t = ratio > 0 && Double.isFinite(ratio) ? PROBE * Math.sqrt(ratio) : 1;
    double[] y = new double[w.length];
    Kernels.combine(1, w, -t, gradient, y);
    double[] p = y.clone();
    problem.penalty().prox(p, t);
    double linear = 0;
    for (int i = 0; i < w.length; i++) {
      slope[i] = (y[i] - p[i]) / t;
      linear += slope[i] * (w[i] - p[i]);
    }
    return Math.max(0, problem.penalty().change(p, w) - linear);
  }

  private double smoothSlope(int i, double pull, double step) {
    return pull + (i < problem.layout().penalized() ? problem.l2() * (w[i] + step) : 0);
  }

  double slack() {
    return slack;
  }

  int[] face() {
    return face.stream().toArray();
  }

  /** v + l2·(w + Δ) + ξ on the face, which the dual point must bring to 0; elsewhere 0. */
  double[] residual(double[] v, double[] step) {
    double[] residual = new double[w.length];
    face.stream().forEach(i -> residual[i] = smoothSlope(i, v[i], step[i]) + slope[i]);
    return residual;
  }

  /** Adds to the face each weight that v pushes off its kink or bound by more than a margin. */
  boolean widen(double[] v, double[] margins) {
    int before = face.cardinality();
    for (int i = 0; problem.penalty() instanceof L1Box box && i < w.length; i++) {
      double push = -smoothSlope(i, v[i], 0);
      double resistance = (w[i] != 0 ? Math.signum(w[i]) : Math.signum(push)) * box.l1At(i);
      boolean up = push - resistance > margins[i] && w[i] < box.highestAt(i);
      boolean down = resistance - push > margins[i] && w[i] > box.lowestAt(i);
      if (!face.get(i) && (up || down) && (w[i] != 0 || up == (push > 0))) {
        face.set(i);
        slope[i] = resistance;
      }
    }
    return face.cardinality() > before;
  }
}
