package io.dcatalyst.engine.regression;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.common.problem.NegativeBinomialLoss;
import io.dcatalyst.engine.host.Memory;
import java.util.Arrays;
import org.apache.commons.numbers.gamma.Digamma;
import org.apache.commons.numbers.gamma.Trigamma;

/**
 * Newton's method for the negative binomial's log θ, on the likelihood at the best coefficients.
 */
final class ThetaSearch {
  /** Here the model is Poisson's for any count that a table could hold. */
  static final double LARGEST = 1e12;

  private static final double SMALLEST = 1e-12;
  private static final double SETTLED = 1e-9;

  /** From here on, the asymptotic series are exact to the last digits. */
  private static final double SERIES_FROM = 30;

  private final Memory.Cell theta;
  private final StepLimit steps;

  ThetaSearch(Memory memory) {
    theta = memory.cell("theta", 1);
    steps = new StepLimit(memory);
  }

  double theta() {
    return theta.get();
  }

  /** The derivative in log θ of the loss's gradient, then the likelihood's first and second. */
  double[] terms(GlmLikelihood likelihood, double[] scores) {
    double t = theta();
    double[] cross =
        likelihood.sumRows(
            scores,
            (score, count) -> {
              double mean = Math.exp(score);
              return (mean - count) * (t / (mean + t)) * (mean / (mean + t));
            });
    double digamma = digammaRest(t);
    double trigamma = trigammaRest(t);
    double[] terms = Arrays.copyOf(cross, cross.length + 2);
    terms[cross.length] =
        t
            * likelihood.sum(
                scores,
                (score, count) -> digammaRest(t + count) - digamma + misfit(score, count, t));
    terms[cross.length + 1] =
        t
            * t
            * likelihood.sum(
                scores,
                (score, count) -> {
                  double u = relativeResidual(score, count, t);
                  return trigammaRest(t + count) - trigamma + u * u / (t + count);
                });
    return terms;
  }

  private static double relativeResidual(double score, double count, double theta) {
    double mean = Math.exp(score);
    return (count - mean) / (mean + theta);
  }

  /** log(1 + u) − u. */
  private static double misfit(double score, double count, double theta) {
    double mean = Math.exp(score);
    double u = (count - mean) / (mean + theta);
    return Math.abs(u) < 1e-5
        ? u * u * (u / 3 - 0.5)
        : NegativeBinomialLoss.logRatio(count + theta, mean + theta, count - mean) - u;
  }

  /** ψ(x) − log x. Without their logarithms, two of these can be subtracted at a large θ. */
  private static double digammaRest(double x) {
    if (x < SERIES_FROM) {
      return Digamma.value(x) - Math.log(x);
    }
    double s = 1 / (x * x);
    return -0.5 / x - s * (1.0 / 12 - s * (1.0 / 120 - s * (1.0 / 252 - s / 240)));
  }

  /** ψ′(x) − 1/x. */
  private static double trigammaRest(double x) {
    if (x < SERIES_FROM) {
      return Trigamma.value(x) - 1 / x;
    }
    double s = 1 / (x * x);
    return s / 2 + s / x * (1.0 / 6 - s * (1.0 / 30 - s * (1.0 / 42 - s / 30)));
  }

  /**
   * Takes a step, given the sums of {@link #terms} and the coefficients' Newton step, which it
   * changes to suit the new θ.
   *
   * @return whether θ has moved
   */
  boolean advance(double[] sums, OrderedFactor hessian, double[] direction) {
    int size = direction.length;
    double[] cross = Arrays.copyOf(sums, size);
    double[] response = hessian.solve(cross);
    double slope = sums[size] - Kernels.reproducibleDot(cross, direction);
    double curvature = -sums[size + 1] - sums[size] - Kernels.reproducibleDot(cross, response);
    double wanted = wanted(slope, curvature);
    if (Math.abs(wanted) < SETTLED || theta() == (wanted > 0 ? LARGEST : SMALLEST)) {
      return false;
    }
    double step = steps.limit(wanted);
    theta.set(Math.max(SMALLEST, Math.min(LARGEST, theta() * StrictMath.exp(step))));
    for (int j = 0; Math.abs(step) < Likelihood.FAR && j < size; j++) {
      direction[j] -= step * response[j];
    }
    return Math.abs(step) >= SETTLED;
  }

  /** Upwards the step is Newton's in 1/θ, since the likelihood is nearly linear in that there. */
  private static double wanted(double slope, double curvature) {
    if (slope > 0) {
      return curvature > 2 * slope
          ? -StrictMath.log1p(-slope / (curvature - slope))
          : Double.POSITIVE_INFINITY;
    }
    return curvature > 0 ? slope / curvature : Double.NEGATIVE_INFINITY;
  }
}
