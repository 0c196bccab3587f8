package io.dcatalyst.engine.solver.constants;

import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Finds the norm of a symmetric matrix from its products with vectors. It uses plain loops, so
 * agents that feed it the same products take the same decisions on any processor.
 */
final class Lanczos {
  private static final int MOST_STEPS = 100;
  private static final double SETTLED = 1e-10;

  private final double[] diagonal = new double[MOST_STEPS];
  private final double[] offDiagonal = new double[MOST_STEPS + 1];
  private double[] vector;
  private double[] previous;
  private int steps;
  private double norm;
  private double lastGain;
  private boolean done;

  Lanczos(int dimension) {
    // Half random, half constant: data is often non-negative, and so is its leading direction.
    vector = new SplittableRandom(1).doubles(dimension, -0.5, 1.5).toArray();
    previous = new double[dimension];
    divide(vector, Math.sqrt(dot(vector, vector)));
    done = dimension == 0;
  }

  /** The vector whose product is wanted next; read-only. */
  double[] vector() {
    return vector;
  }

  void accept(double[] product) {
    double alpha = dot(vector, product);
    double[] next = previous;
    for (int i = 0; i < next.length; i++) {
      next[i] = product[i] - alpha * vector[i] - offDiagonal[steps] * previous[i];
    }
    double beta = Math.sqrt(dot(next, next));
    diagonal[steps++] = alpha;
    offDiagonal[steps] = beta;
    double estimate = tridiagonalNorm();
    lastGain = estimate - norm;
    norm = estimate;
    done = !(beta > SETTLED * norm && lastGain > SETTLED * norm) || steps == MOST_STEPS;
    divide(next, beta);
    previous = vector;
    vector = next;
  }

  boolean done() {
    return done;
  }

  /** Rises to the true norm. */
  double norm() {
    return norm;
  }

  /** Whether the estimate has slowed down too far below a rival's to overtake it. */
  boolean outrunBy(double rival) {
    return steps >= 6 && norm + 10 * lastGain < 0.9 * rival;
  }

  private double tridiagonalNorm() {
    double low = 0;
    double high =
        Arrays.stream(diagonal, 0, steps).map(Math::abs).max().orElseThrow()
            + 2 * Arrays.stream(offDiagonal, 0, steps).max().orElseThrow();
    for (int halving = 0; halving < 56; halving++) {
      double middle = (low + high) / 2;
      if (isDefinite(middle, 1) && isDefinite(middle, -1)) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return high;
  }

  /** Whether shift·I − sign·T is positive definite, by its pivots. */
  private boolean isDefinite(double shift, int sign) {
    double pivot = 1;
    for (int i = 0; i < steps && pivot > 0; i++) {
      pivot = shift - sign * diagonal[i] - offDiagonal[i] / pivot * offDiagonal[i];
    }
    return pivot > 0;
  }

  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  private static void divide(double[] vector, double by) {
    for (int i = 0; i < vector.length; i++) {
      vector[i] /= by;
    }
  }
}
