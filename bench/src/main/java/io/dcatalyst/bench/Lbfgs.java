package io.dcatalyst.bench;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.common.problem.Problem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Centralized L-BFGS with 10 pairs, which is told the optimum and needs no certificate. */
final class Lbfgs {
  static final int MOST_EVALUATIONS = 3000;

  private static final int PAIRS = 10;

  private record Pair(double[] s, double[] t) {}

  private Lbfgs() {}

  /** To a relative error of 1e-6, on raw or rescaled features, whichever takes fewer. */
  static int evaluations(Problem problem, double optimum) {
    double[] plain = new double[problem.dimension()];
    Arrays.fill(plain, 1);
    double[] squares = problem.data().design().columnSums(value -> value * value);
    Arrays.setAll(squares, i -> squares[i] > 0 ? problem.data().rows() / squares[i] : 1);
    int raw = run(problem, optimum, plain, MOST_EVALUATIONS);
    return run(problem, optimum, squares, raw);
  }

  private static int run(Problem problem, double optimum, double[] scaling, int most) {
    int n = problem.dimension();
    double[] x = new double[n];
    double[] gradient = new double[n];
    double value = problem.evaluate(x, gradient);
    List<Pair> pairs = new ArrayList<>();
    int evaluations = 1;
    while (value - optimum > 1e-6 * value && evaluations < most) {
      double[] direction = direction(gradient, scaling, pairs);
      double slope = -Kernels.dot(gradient, direction);
      double length = pairs.isEmpty() ? value / -slope : 1;
      double[] next = new double[n];
      double[] nextGradient = new double[n];
      double nextValue;
      while (true) {
        Kernels.combine(1, x, -length, direction, next);
        nextValue = problem.evaluate(next, nextGradient);
        if (++evaluations >= most || nextValue <= value + 1e-4 * length * slope) {
          break;
        }
        length *= Math.max(0.1, -slope * length / 2 / (nextValue - value - slope * length));
      }
      Kernels.combine(1, next, -1, x, x);
      Kernels.combine(1, nextGradient, -1, gradient, gradient);
      if (Kernels.dot(x, gradient) > 0) {
        pairs.add(new Pair(x, gradient));
      }
      if (pairs.size() > PAIRS) {
        pairs.remove(0);
      }
      x = next;
      gradient = nextGradient;
      value = nextValue;
    }
    return evaluations;
  }

  private static double[] direction(double[] gradient, double[] scaling, List<Pair> pairs) {
    double[] q = gradient.clone();
    double[] alphas = new double[pairs.size()];
    double gamma = 1;
    for (int k = pairs.size() - 1; k >= 0; k--) {
      Pair pair = pairs.get(k);
      double st = Kernels.dot(pair.s(), pair.t());
      alphas[k] = Kernels.dot(pair.s(), q) / st;
      Kernels.axpy(-alphas[k], pair.t(), q);
      if (k == pairs.size() - 1) {
        double tt = 0;
        for (int i = 0; i < q.length; i++) {
          tt += scaling[i] * pair.t()[i] * pair.t()[i];
        }
        gamma = st / tt;
      }
    }
    for (int i = 0; i < q.length; i++) {
      q[i] *= gamma * scaling[i];
    }
    for (int k = 0; k < pairs.size(); k++) {
      Pair pair = pairs.get(k);
      Kernels.axpy(
          alphas[k] - Kernels.dot(pair.t(), q) / Kernels.dot(pair.s(), pair.t()), pair.s(), q);
    }
    return q;
  }
}
