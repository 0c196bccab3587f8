package io.dcatalyst.engine.testing;

import de.bwaldvogel.liblinear.Feature;
import de.bwaldvogel.liblinear.FeatureNode;
import de.bwaldvogel.liblinear.Linear;
import de.bwaldvogel.liblinear.Model;
import de.bwaldvogel.liblinear.Parameter;
import de.bwaldvogel.liblinear.Problem;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Textbook solvers of a {@link ObjectiveFormula}, and LIBLINEAR. */
public final class Centralized {
  private Centralized() {}

  /** Accelerated proximal gradient with backtracking and restarts, for small problems. */
  public static double[] fista(ObjectiveFormula u, int iterations) {
    int n = u.columns * u.outputs;
    double[] metric = new double[n];
    Arrays.setAll(
        metric,
        at -> at / u.outputs < u.data.width() ? Math.pow(u.deviations[at / u.outputs], 2) : 1);
    double[] w = new double[n];
    u.prox(w, 0);
    double[] ahead = w.clone();
    double[] gradient = new double[n];
    double step = 4;
    for (int k = 0, run = 0; k < iterations; k++) {
      double bound = u.smooth(ahead, gradient);
      double[] next = new double[n];
      for (int i = 0; i < n; i++) {
        next[i] = ahead[i] - step * gradient[i] / metric[i];
      }
      u.prox(next, step);
      double length = 0;
      double onwards = 0;
      for (int i = 0; i < n; i++) {
        double move = next[i] - ahead[i];
        bound += gradient[i] * move;
        length += metric[i] * move * move;
        onwards += metric[i] * move * (next[i] - w[i]);
      }
      if (!(u.smooth(next, gradient) <= (bound + length / (2 * step)) * (1 + 1e-14))) {
        step /= 2;
        continue;
      }
      run = onwards < 0 ? 0 : run + 1;
      for (int i = 0; i < n; i++) {
        ahead[i] = next[i] + run / (run + 3.0) * (next[i] - w[i]);
      }
      w = next;
      if (length < 1e-18 * step * step) {
        break;
      }
    }
    return w;
  }

  /** Newton's method for the multinomial loss under l2 alone, to about twelve digits. */
  public static double[] newton(ObjectiveFormula u) {
    int n = u.columns * u.outputs;
    double[] w = new double[n];
    while (true) {
      DMatrixRMaj gradient = new DMatrixRMaj(n, 1);
      DMatrixRMaj direction = new DMatrixRMaj(n, 1);
      double value = u.smooth(w, gradient.data);
      CommonOps_DDRM.solveSPD(hessian(u, w), gradient, direction);
      double decrement = CommonOps_DDRM.dot(gradient, direction);
      double[] from = w.clone();
      double step = 2;
      do {
        step /= 2;
        for (int i = 0; i < n; i++) {
          w[i] = from[i] - step * direction.data[i];
        }
        // The full step that follows squares this error.
        if (decrement < 1e-8 * value) {
          return w;
        }
      } while (u.value(w) > value - 0.1 * step * decrement);
    }
  }

  private static DMatrixRMaj hessian(ObjectiveFormula u, double[] w) {
    int classes = u.outputs;
    double[][][] blocks = new double[u.columns][u.columns][classes * classes];
    double[] curvature = new double[classes * classes];
    for (double[] row : u.data.rows()) {
      double[] scores = u.scores(w, row);
      double top = Arrays.stream(scores).max().orElseThrow();
      double[] odds = Arrays.stream(scores).map(s -> Math.exp(s - top)).toArray();
      double sum = Arrays.stream(odds).sum();
      for (int k = 0; k < classes; k++) {
        for (int l = 0; l < classes; l++) {
          curvature[k * classes + l] = odds[k] / sum * ((k == l ? 1 : 0) - odds[l] / sum);
        }
      }
      for (int i = 0; i < row.length; i++) {
        for (int j = 0; row[i] != 0 && j <= i; j++) {
          add(row[i] * row[j] / u.data.size(), curvature, blocks[i][j]);
        }
      }
    }
    DMatrixRMaj hessian = new DMatrixRMaj(w.length, w.length);
    for (int a = 0; a < w.length; a++) {
      for (int b = 0; b <= a; b++) {
        double entry = blocks[a / classes][b / classes][a % classes * classes + b % classes];
        hessian.set(a, b, entry + (a == b ? u.l2 : 0));
        hessian.set(b, a, hessian.get(a, b));
      }
    }
    return hessian;
  }

  private static void add(double factor, double[] from, double[] to) {
    for (int i = 0; i < to.length; i++) {
      to[i] += factor * from[i];
    }
  }

  /** LIBLINEAR's weights, in our order of classes. */
  public static double[] liblinear(DenseData data, Parameter parameter) {
    Problem problem = new Problem();
    problem.l = data.size();
    problem.n = data.width();
    problem.y = data.labels();
    problem.bias = -1;
    problem.x = Arrays.stream(data.rows()).map(Centralized::nodes).toArray(Feature[][]::new);
    Linear.disableDebugOutput();
    Model model = Linear.train(problem, parameter);
    int[] labels = model.getLabels();
    if (labels.length == 2) {
      return Arrays.stream(model.getFeatureWeights())
          .map(w -> labels[0] > labels[1] ? w : -w)
          .toArray();
    }
    int[] sorted = Arrays.stream(labels).sorted().toArray();
    double[] w = new double[data.width() * labels.length];
    for (int at = 0; at < w.length; at++) {
      int k = at % labels.length;
      w[at - k + Arrays.binarySearch(sorted, labels[k])] = model.getFeatureWeights()[at];
    }
    return w;
  }

  private static Feature[] nodes(double[] row) {
    return IntStream.range(0, row.length)
        .filter(i -> row[i] != 0)
        .mapToObj(i -> new FeatureNode(i + 1, row[i]))
        .toArray(Feature[]::new);
  }
}
