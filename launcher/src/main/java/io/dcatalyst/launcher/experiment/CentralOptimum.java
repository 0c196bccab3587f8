package io.dcatalyst.launcher.experiment;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.common.problem.DataTerm;
import io.dcatalyst.common.problem.L1Box;
import io.dcatalyst.common.problem.Problem;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;

/** Sees all the data at once, in order to measure errors. No method learns anything from it. */
final class CentralOptimum {
  private static final int DIMENSION = DistributedProblem.LAYOUT.dimension();
  private static final int MOST_ITERATIONS = 20_000;

  private final DistributedProblem problem;
  private final List<Problem> parts;
  private final L1Box r;
  private final double[] optimum;
  private final double optimalValue;

  /** Finds x*, until a step's squared length in the metric of the curvature is this small. */
  CentralOptimum(DistributedProblem problem, double accuracy) {
    this.problem = problem;
    parts =
        IntStream.range(0, problem.agents()).mapToObj(i -> problem.problem(i, rows -> {})).toList();
    r = L1Box.lasso(DIMENSION, problem.objective().l1());
    optimum = minimize(metric(), accuracy);
    optimalValue = meanValue(new double[][] {optimum});
  }

  double optimalValue() {
    return optimalValue;
  }

  /** The error of the agents' iterates; see {@link Objective#stronglyConvex}. */
  double error(double[][] iterates) {
    return problem.objective().stronglyConvex()
        ? Arrays.stream(iterates).mapToDouble(x -> squaredDistance(x, optimum)).sum()
            / problem.agents()
        : meanValue(iterates) - optimalValue;
  }

  /** (1/(2δm))·Σ‖∇M(x_i)‖² for u's Moreau envelope M with δ = L, to about 1%. */
  double moreau(double[][] iterates, double l) {
    double sum = 0;
    double[] offset = new double[DIMENSION];
    double[] p = new double[DIMENSION];
    double[] next = new double[DIMENSION];
    for (double[] x : iterates) {
      // The agents nearly agree, so each one's prox starts from the offset of the last.
      Kernels.combine(1, x, 1, offset, p);
      boolean settled = false;
      for (int t = 0; t < 50 && !settled; t++) {
        gradient(p, next);
        double step = 2 / (3 * l);
        for (int i = 0; i < DIMENSION; i++) {
          next[i] = r.proxAt(i, p[i] - step * (next[i] + l * (p[i] - x[i])), step);
        }
        settled = !(squaredDistance(next, p) > 1e-4 * squaredDistance(next, x));
        Kernels.copy(next, p);
      }
      Kernels.combine(1, p, -1, x, offset);
      sum += l * Kernels.dot(offset, offset);
    }
    return sum / (2 * iterates.length);
  }

  /** The mean of u over some points. A shard stays in the cache for all of them. */
  private double meanValue(double[][] points) {
    double sum = 0;
    for (int agent = 0; agent < parts.size(); agent++) {
      Problem part = parts.get(agent);
      for (double[] x : points) {
        sum += part.data().value(x) + part.wholePenalty(x) + problem.huber(agent).value(x);
      }
    }
    return sum / (parts.size() * points.length);
  }

  private void gradient(double[] x, double[] out) {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("interrupted");
    }
    double[] own = new double[DIMENSION];
    Arrays.fill(out, 0);
    for (int agent = 0; agent < parts.size(); agent++) {
      parts.get(agent).evaluate(x, own);
      problem.huber(agent).addGradient(1, x, own);
      Kernels.axpy(1.0 / parts.size(), own, out);
    }
  }

  /**
   * A diagonal above the Hessian. Pixels are not negative, so neither are the entries of the
   * Hessian's bound H, and diag(Hv/v) lies above H for any positive v. This v favours rare pixels.
   */
  private double[] metric() {
    double[] ones = new double[DIMENSION];
    Arrays.fill(ones, 1);
    double[] v = Arrays.stream(boundTimes(ones)).map(h -> h > 0 ? Math.pow(h, -0.25) : 1).toArray();
    double[] product = boundTimes(v);
    return IntStream.range(0, DIMENSION)
        .mapToDouble(i -> product[i] > 0 ? product[i] / v[i] : 1)
        .toArray();
  }

  private double[] boundTimes(double[] v) {
    double[] sum = new double[DIMENSION];
    double[] own = new double[DIMENSION];
    for (int agent = 0; agent < parts.size(); agent++) {
      DataTerm data = parts.get(agent).data();
      data.gramProduct(v, own);
      double penalties = parts.get(agent).l2() + problem.huber(agent).maxCurvature();
      Kernels.combine(data.loss().maxCurvature(), own, penalties, v, own);
      Kernels.axpy(1.0 / parts.size(), own, sum);
    }
    return sum;
  }

  /** FISTA in a diagonal metric, restarted whenever its momentum points uphill. */
  private double[] minimize(double[] metric, double accuracy) {
    double[] x = new double[DIMENSION];
    double[] y = new double[DIMENSION];
    double[] next = new double[DIMENSION];
    int run = 0;
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      gradient(y, next);
      double length = 0;
      double uphill = 0;
      for (int i = 0; i < DIMENSION; i++) {
        next[i] = r.proxAt(i, y[i] - next[i] / metric[i], 1 / metric[i]);
        length += metric[i] * (next[i] - y[i]) * (next[i] - y[i]);
        uphill += metric[i] * (y[i] - next[i]) * (next[i] - x[i]);
      }
      if (length <= accuracy) {
        return next;
      }
      run = uphill > 0 ? 0 : run + 1;
      double momentum = run / (run + 3.0);
      Kernels.combine(1 + momentum, next, -momentum, x, y);
      Kernels.copy(next, x);
    }
    throw new IllegalStateException("no optimum found for " + problem.objective().describe());
  }

  private static double squaredDistance(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += (a[i] - b[i]) * (a[i] - b[i]);
    }
    return sum;
  }
}
