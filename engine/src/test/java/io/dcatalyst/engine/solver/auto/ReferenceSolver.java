package io.dcatalyst.engine.solver.auto;

import com.google.common.primitives.Doubles;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.engine.testing.DrawnProblem;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A drawn problem's objective from its definition, and a minimizer that shares nothing with the
 * product: Newton's method on one machine, by orthogonalization, with a log barrier for l1.
 */
final class ReferenceSolver {
  private final double[][] rows;
  private final double[] labels;
  private final double[] classes;
  private final String loss;
  private final int outputs;
  private final int features;
  private final int dimension;

  /** The weights from here up to {@link #features} belong to one-hot columns. */
  private final int firstIndicator;

  private final double l2;
  private final double l1;

  /** The outcome tells the order of the classes and the default l2, and no more. */
  ReferenceSolver(DrawnProblem problem, Outcome outcome) {
    rows = problem.rows();
    labels = problem.labels();
    classes = outcome.labels();
    loss = problem.spec().get(Options.LOSS);
    outputs = outcome.outputs();
    features = rows[0].length;
    dimension = (features + (outcome.intercept() ? 1 : 0)) * outputs;
    firstIndicator = features - problem.indicators();
    l2 = outcome.parameters().get("l2");
    l1 = outcome.parameters().get("l1");
  }

  private double cell(int row, int column) {
    return column < features ? rows[row][column] : 1;
  }

  /** Each product's rounding error is carried along, so the scores are as good as exact. */
  private double[][] scores(double[] w) {
    double[][] scores = new double[rows.length][outputs];
    for (int j = 0; j < rows.length; j++) {
      for (int k = 0; k < outputs; k++) {
        double sum = 0;
        double lost = 0;
        for (int i = k; i < dimension; i += outputs) {
          double cell = cell(j, i / outputs);
          if (cell != 0) {
            double product = cell * w[i];
            double next = sum + product;
            double part = next - sum;
            lost += Math.fma(cell, w[i], -product) + (sum - (next - part)) + (product - part);
            sum = next;
          }
        }
        scores[j][k] = sum + lost;
      }
    }
    return scores;
  }

  double objective(double[] w) {
    double[][] scores = scores(w);
    double sum = 0;
    for (int j = 0; j < rows.length; j++) {
      sum += loss(j, scores[j], new double[outputs], new double[outputs][outputs]);
    }
    return sum / rows.length
        + Arrays.stream(w, 0, features * outputs).map(v -> l2 / 2 * v * v + l1 * Math.abs(v)).sum();
  }

  /** Also writes the slopes, and a matrix whose rows' outer products add up to the Hessian. */
  private double loss(int row, double[] s, double[] slopes, double[][] root) {
    if (classes.length == 0) {
      double error = s[0] - labels[row];
      boolean inside = loss.equals("squared") || Math.abs(error) <= 1;
      slopes[0] = inside ? error : Math.signum(error);
      root[0][0] = inside ? 1 : 1e-3 / Math.sqrt(Math.abs(error));
      return inside ? error * error / 2 : Math.abs(error) - 0.5;
    }
    if (loss.equals("logistic") && outputs > 1) {
      return softmax(Arrays.binarySearch(classes, labels[row]), s, slopes, root);
    }
    double sum = 0;
    for (int k = 0; k < outputs; k++) {
      double sign = classes[k] == labels[row] ? 1 : -1;
      double margin = sign * s[k];
      if (loss.equals("logistic")) {
        double e = Math.exp(-Math.abs(margin));
        slopes[k] = -sign * (margin > 0 ? e : 1) / (1 + e);
        root[k][k] = Math.sqrt(e) / (1 + e);
        sum += Math.max(0, -margin) + Math.log1p(e);
      } else {
        slopes[k] = -2 * sign * Math.max(0, 1 - margin);
        root[k][k] = margin < 1 ? Math.sqrt(2) : 1e-6 / margin;
        sum += slopes[k] * slopes[k] / 4;
      }
    }
    return sum;
  }

  private double softmax(int own, double[] s, double[] slopes, double[][] root) {
    double top = Doubles.max(s);
    double others = 0;
    for (int k = 0; k < outputs; k++) {
      slopes[k] = Math.exp(s[k] - top);
      others += k == own ? 0 : slopes[k];
    }
    double total = others + slopes[own];
    for (int k = 0; k < outputs; k++) {
      slopes[k] /= total;
    }
    for (int k = 0; k < outputs; k++) {
      for (int l = 0; l < outputs; l++) {
        root[k][l] = Math.sqrt(slopes[k]) * ((k == l ? 1 : 0) - slopes[l]);
      }
    }
    slopes[own] = -others / total;
    return s[own] == top ? Math.log1p(others) : top - s[own] + Math.log(total);
  }

  /** The least objective that it reaches from zero. */
  double minimum() {
    double[] w = new double[dimension];
    double value = objective(w);
    double first = value;
    double best = value;
    double barrier = l1 > 0 ? value / dimension : 0;
    for (int step = 0, idle = 0; step < 300 && idle < 3 && best > 1e-30 * first; step++) {
      double decrease = step(w, barrier);
      value = objective(w);
      best = value < best ? value : best;
      if (barrier * dimension > 1e-9 * value) {
        barrier /= decrease < barrier * dimension ? 10 : 1;
      } else {
        idle = decrease > 1e-13 * value ? 0 : idle + 1;
      }
    }
    return best;
  }

  private double penaltySlope(int i, double w, double barrier) {
    double l1Part = l1 == 0 ? 0 : l1 * l1 * w / (barrier + Math.hypot(barrier, l1 * w));
    return i < features * outputs ? l2 * w + l1Part : 0;
  }

  private double penaltyCurvature(int i, double w, double barrier) {
    double root = Math.hypot(barrier, l1 * w);
    return i < features * outputs
        ? l2 + (l1 == 0 ? 0 : l1 * l1 * barrier / (root * (barrier + root)))
        : 0;
  }

  /** Moves w, and returns about how much that gained. */
  private double step(double[] w, double barrier) {
    double[][] scores = scores(w);
    double[] gradient = new double[dimension];
    double[][][] roots = new double[rows.length][outputs][outputs];
    double[] slopes = new double[outputs];
    Arrays.setAll(gradient, i -> penaltySlope(i, w[i], barrier));
    for (int j = 0; j < rows.length; j++) {
      loss(j, scores[j], slopes, roots[j]);
      for (int i = 0; i < dimension; i++) {
        gradient[i] += cell(j, i / outputs) * slopes[i % outputs] / rows.length;
      }
    }
    double[] direction = newtonStep(gradient, roots, i -> penaltyCurvature(i, w[i], barrier));
    if (loss.equals("logistic") && outputs > 1) {
      // What is added to every class changes no loss, and would only cost the scores their digits.
      for (int i = l1 > 0 ? features * outputs : 0; i < dimension; i += outputs) {
        double mean = Arrays.stream(direction, i, i + outputs).sum() / outputs;
        for (int k = 0; k < outputs; k++) {
          direction[i + k] -= mean;
        }
      }
    }
    double[][] changes = scores(direction);
    double low = 0;
    double high = 64;
    for (int k = 0; k < 100 && high - low > (k < 50 ? 1e-9 : 1e-3) * high; k++) {
      double length = (low + high) / 2;
      double slope = 0;
      double[] moved = new double[outputs];
      for (int j = 0; j < rows.length; j++) {
        for (int o = 0; o < outputs; o++) {
          moved[o] = scores[j][o] + length * changes[j][o];
        }
        loss(j, moved, slopes, roots[j]);
        for (int o = 0; o < outputs; o++) {
          slope += slopes[o] * changes[j][o] / rows.length;
        }
      }
      for (int i = 0; i < dimension; i++) {
        slope += direction[i] * penaltySlope(i, w[i] + length * direction[i], barrier);
      }
      low = slope < 0 ? length : low;
      high = slope < 0 ? high : length;
    }
    double decrease = 0;
    for (int i = 0; i < dimension; i++) {
      w[i] += low * direction[i];
      decrease -= low * direction[i] * gradient[i];
    }
    return decrease;
  }

  /** By Gram and Schmidt. One-hot columns are orthogonal already, so they go first. */
  private double[] newtonStep(double[] gradient, double[][][] roots, IntToDoubleFunction penalty) {
    int[] order =
        IntStream.concat(
                IntStream.range(firstIndicator, features),
                IntStream.range(0, dimension)
                    .filter(i -> i < firstIndicator * outputs || i >= features * outputs))
            .toArray();
    int indicators = features - firstIndicator;
    int height = rows.length * outputs;
    double[][] basis = new double[dimension][];
    int[][] supports = new int[dimension][];
    double[][] r = new double[dimension][];
    for (int c = 0; c < dimension; c++) {
      int i = order[c];
      double[] column = new double[height + c + 1];
      double squares = 0;
      for (int e = 0; e < height; e++) {
        column[e] =
            cell(e / outputs, i / outputs)
                * roots[e / outputs][e % outputs][i % outputs]
                / Math.sqrt(rows.length);
        squares += column[e] * column[e];
      }
      // The ridge keeps it from fitting the rounding errors of columns that repeat others.
      column[height + c] = Math.sqrt(penalty.applyAsDouble(i) + 1e-24 * squares + 1e-200);
      r[c] = new double[c + 1];
      for (int b = 0; c >= indicators && b < c; b++) {
        for (int e : supports[b]) {
          r[c][b] += basis[b][e] * column[e];
        }
        for (int e : supports[b]) {
          column[e] -= r[c][b] * basis[b][e];
        }
      }
      supports[c] = IntStream.range(0, column.length).filter(e -> column[e] != 0).toArray();
      for (int e : supports[c]) {
        r[c][c] += column[e] * column[e];
      }
      r[c][c] = Math.sqrt(r[c][c]);
      for (int e : supports[c]) {
        column[e] /= r[c][c];
      }
      basis[c] = column;
    }
    double[] x = Arrays.stream(order).mapToDouble(i -> -gradient[i]).toArray();
    for (int c = 0; c < dimension; c++) {
      for (int b = 0; b < c; b++) {
        x[c] -= r[c][b] * x[b];
      }
      x[c] /= r[c][c];
    }
    double[] step = new double[dimension];
    for (int c = dimension - 1; c >= 0; c--) {
      step[order[c]] = x[c] / r[c][c];
      for (int b = 0; b < c; b++) {
        x[b] -= r[c][b] * step[order[c]];
      }
    }
    return step;
  }
}
