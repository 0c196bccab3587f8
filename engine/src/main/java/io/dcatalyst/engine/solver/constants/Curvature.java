package io.dcatalyst.engine.solver.constants;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.common.problem.DataTerm;
import io.dcatalyst.common.problem.Problem;

/**
 * Bounds on the Hessian of one agent's f_i, which it can find alone.
 *
 * @param extra the largest curvature of a smooth penalty that the problem does not hold
 */
public record Curvature(Problem problem, double extra) {
  /** An intercept has no penalty, so nothing bounds its curvature from below. */
  public double strongConvexity() {
    return problem.layout().intercept() ? 0 : problem.l2();
  }

  /** The most that penalties add to any curvature. */
  public double ofPenalties() {
    return problem.l2() + extra;
  }

  /** The smoothness of one row's share of the data term. */
  public double ofRow(int row) {
    return ofScore(row) * problem.data().design().rowNormSquared(row);
  }

  /** The same, as a function of the row's score. */
  public double ofScore(int row) {
    DataTerm data = problem.data();
    return data.factor() * data.weights()[row] * data.loss().maxCurvature();
  }

  /** The product with the upper bound, which is the Hessian at 0 for most losses. */
  void multiply(double[] v, double[] out) {
    problem.data().gramProduct(v, out);
    Kernels.scale(problem.data().loss().maxCurvature(), out);
    Kernels.axpy(ofPenalties(), v, 0, out, 0, problem.layout().penalized());
  }

  double smoothness() {
    Lanczos lanczos = new Lanczos(problem.dimension());
    double[] product = new double[problem.dimension()];
    while (!lanczos.done()) {
      multiply(lanczos.vector(), product);
      lanczos.accept(product);
    }
    return lanczos.norm();
  }

  /** The mean of L_ij over the rows. */
  double meanRowSmoothness() {
    double sum = 0;
    for (int row = 0; row < problem.data().rows(); row++) {
      sum += ofRow(row);
    }
    return sum + ofPenalties();
  }
}
