package io.dcatalyst.engine.solver.splitting;

import io.dcatalyst.common.problem.L1Box;
import io.dcatalyst.common.problem.Penalty;
import io.dcatalyst.common.problem.Problem;
import io.dcatalyst.common.shard.WeightLayout;
import io.dcatalyst.engine.collective.Overlap;

/**
 * This agent's part of sums over all features. The k agents that hold a feature know the same of
 * it, and each counts 1/k of its term. The penalty must treat each feature alone.
 */
final class Shares {
  private final Problem problem;
  private final Penalty penalty;
  private final WeightLayout layout;

  /** For each weight. */
  private final double[] shares;

  private final double[] scratch;

  Shares(Problem problem, Overlap overlap, int agents) {
    this.problem = problem;
    penalty = problem.penalty();
    layout = problem.layout();
    shares = new double[layout.dimension()];
    for (int column = 0, i = 0; column < layout.columns(); column++) {
      for (int k = 0; k < layout.outputs(); k++) {
        shares[i++] = 1.0 / (column < layout.features() ? overlap.holders(column) : agents);
      }
    }
    scratch = new double[penalty.isZero() ? 0 : shares.length];
  }

  double of(int column) {
    return shares[column * layout.outputs()];
  }

  /** Of Σ (a − b)²/weight. */
  double squaredDistance(double[] a, double[] b, double[] weights) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += shares[i] * (a[i] - b[i]) * (a[i] - b[i]) / weights[i];
    }
    return sum;
  }

  /** Of g(w) = (l2/2)‖w‖² + r(w). */
  double wholePenalty(double[] w) {
    return 0.5 * problem.l2() * dot(w, w) + norms(w);
  }

  private double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = layout.penalized() - 1; i >= 0; i--) {
      sum += shares[i] * a[i] * b[i];
    }
    return sum;
  }

  /** Of r(w). It is a sum of norms, so a share of a term is the term of a share. */
  private double norms(double[] w) {
    for (int i = 0; i < scratch.length; i++) {
      scratch[i] = shares[i] * w[i];
    }
    return penalty.isZero() ? 0 : penalty.value(scratch);
  }

  /** Of g(w) + g*(−v) + v·w; infinite without l2. {@code best} is scratch space. */
  double gap(double[] w, double[] v, double[] best) {
    double l2 = problem.l2();
    if (l2 == 0) {
      return Double.POSITIVE_INFINITY;
    }
    double step = 1 / l2;
    for (int i = 0; i < v.length; i++) {
      best[i] = -v[i] * step;
    }
    penalty.prox(best, step);
    double linear = 0;
    for (int i = layout.penalized() - 1; i >= 0; i--) {
      linear += shares[i] * (w[i] - best[i]) * (v[i] + 0.5 * l2 * (w[i] + best[i]));
    }
    return linear + (norms(w) - norms(best));
  }

  /** The largest c in [0, 1] at which r*(−c·v) is finite on this agent's features. */
  double dualScale(double[] v) {
    for (int i = 0; i < scratch.length; i++) {
      scratch[i] = -v[i];
    }
    return penalty.dualScale(scratch);
  }

  /** Of g(w) + r*(−c·v) + c·v·w, for a c within {@link #dualScale}. */
  double scaledGap(double[] w, double[] v, double c) {
    double conjugate = 0;
    // That of a sum of norms is 0; only bounds add to it.
    if (penalty instanceof L1Box box) {
      for (int i = 0; i < box.length(); i++) {
        conjugate += shares[i] * box.conjugateAt(i, -c * v[i]);
      }
    }
    return wholePenalty(w) + conjugate + c * dot(v, w);
  }
}
