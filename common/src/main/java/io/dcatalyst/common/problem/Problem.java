package io.dcatalyst.common.problem;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.common.shard.WeightLayout;

/**
 * One agent's view of u(x) = mean_i f_i(x) + r(x), where f_i is its data term plus (l2/2)‖w‖² and w
 * is x without the intercept.
 */
public record Problem(DataTerm data, double l2, Penalty penalty) {
  public WeightLayout layout() {
    return data.design().layout();
  }

  public int dimension() {
    return layout().dimension();
  }

  /** Returns f_i(x), and writes its gradient. */
  public double evaluate(double[] x, double[] gradient) {
    double loss = data.evaluate(x, gradient);
    int n = layout().penalized();
    Kernels.axpy(l2, x, 0, gradient, 0, n);
    return loss + 0.5 * l2 * Kernels.dot(x, 0, x, 0, n);
  }

  /** (l2/2)‖w‖² + r(x), with the same bits on every machine. */
  public double wholePenalty(double[] x) {
    double squares = 0;
    for (int i = layout().penalized() - 1; i >= 0; i--) {
      squares += x[i] * x[i];
    }
    return 0.5 * l2 * squares + penalty.value(x);
  }

  /** Whether {@link #dualityGap} is finite. With no penalty there may not even be a minimizer. */
  public boolean certifiable() {
    return l2 > 0 || penalty.certifiesAlone();
  }

  /**
   * An upper bound on u(w) − u*, from a dual point θ. With the same bits on every machine.
   *
   * @param loss the mean loss at w
   * @param v the mean of θ_j·a_j; its part for the intercept is taken to be 0
   * @param slack the mean of loss + loss*(θ) − θ·s, which is 0 where θ is the slope at w
   */
  public double dualityGap(double[] w, double loss, double[] v, double slack) {
    int n = layout().penalized();
    double atW = wholePenalty(w);
    double gap = Double.POSITIVE_INFINITY;
    double[] y = new double[w.length];
    if (l2 > 0) {
      // g(w) + g*(−v) + v·w for the whole penalty g, whose conjugate is attained at this y.
      for (int i = 0; i < n; i++) {
        y[i] = -v[i] / l2;
      }
      penalty.prox(y, 1 / l2);
      double linear = 0;
      for (int i = 0; i < n; i++) {
        linear += (w[i] - y[i]) * (v[i] + 0.5 * l2 * (w[i] + y[i]));
      }
      gap = slack + linear + (penalty.value(w) - penalty.value(y));
    }
    if (penalty.certifiesAlone()) {
      // Scale θ by c into the domain of r*. The dual is concave and not negative at θ = 0, so that
      // keeps at least the share c of its loss part. An l2 term only raises the dual.
      for (int i = 0; i < n; i++) {
        y[i] = -v[i];
      }
      double c = penalty.dualScale(y);
      double linear = 0;
      for (int i = 0; i < n; i++) {
        y[i] *= c;
        linear -= y[i] * w[i];
      }
      gap = Math.min(gap, (1 - c) * loss + c * slack + atW + penalty.conjugate(y) + linear);
    }
    return Math.max(0, gap);
  }
}
