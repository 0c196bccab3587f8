package io.dcatalyst.engine.regression;

import io.dcatalyst.common.problem.BinomialLoss;
import io.dcatalyst.common.problem.Loss;
import io.dcatalyst.common.regression.Family;
import io.dcatalyst.common.regression.Observations;
import java.util.Arrays;
import org.apache.commons.numbers.gamma.LogBeta;
import org.apache.commons.numbers.gamma.LogGamma;

/** The log-likelihood with all its constants, as R's {@code logLik} gives it. */
final class LogLikelihood {
  private static final int PART = 0;
  private static final int WEIGHT = 1;
  private static final int FRACTIONS = 2;

  private LogLikelihood() {}

  /** This site's part of what {@link #of} needs besides the loss. */
  static double[] terms(SiteProblem problem, double[] scores) {
    Observations rows = problem.rows();
    double[] terms = new double[3];
    terms[PART] = part(problem, scores);
    if (problem.family().kind() == Family.Kind.GAMMA) {
      terms[WEIGHT] = Arrays.stream(rows.weights()).sum();
    } else if (problem.family().kind() == Family.Kind.POISSON) {
      terms[FRACTIONS] = problem.glm().sum(scores, (score, y) -> y == Math.rint(y) ? 0 : 1);
    }
    return terms;
  }

  private static double part(SiteProblem problem, double[] scores) {
    Observations rows = problem.rows();
    return switch (problem.family().kind()) {
      case GAUSSIAN -> Arrays.stream(rows.weights()).filter(w -> w > 0).map(Math::log).sum() / 2;
      case BINOMIAL -> binomial(rows, scores);
      case POISSON -> problem.glm().sum(scores, (score, y) -> poissonAtMean(y));
      case NEGATIVE_BINOMIAL -> {
        double theta = problem.theta().orElseThrow().theta();
        yield problem.glm().sum(scores, (score, y) -> negativeBinomialAtMean(y, theta));
      }
      case GAMMA -> -problem.glm().sum(scores, (score, y) -> Math.log(y));
      case TWEEDIE -> 0;
      case COX -> ((CoxLikelihood) problem.likelihood()).saturatedLogLikelihood();
    };
  }

  /** NaN where there is none: for Tweedie, and for Poisson on what are not whole numbers. */
  static double of(SiteProblem problem, double[] sums, double loss) {
    double n = (double) problem.counted();
    return switch (problem.family().kind()) {
      case GAUSSIAN -> sums[PART] - n / 2 * (StrictMath.log(4 * Math.PI * loss / n) + 1);
      case BINOMIAL -> sums[PART];
      case POISSON -> sums[FRACTIONS] > 0 ? Double.NaN : sums[PART] - loss;
      case NEGATIVE_BINOMIAL, COX -> sums[PART] - loss;
      case GAMMA -> {
        double shape = sums[WEIGHT] / (2 * loss);
        yield sums[PART] + sums[WEIGHT] * (poissonAtMean(shape) + StrictMath.log(shape) - 0.5);
      }
      case TWEEDIE -> Double.NaN;
    };
  }

  /** The parameters that AIC counts besides the coefficients. */
  static int nuisanceParameters(Family family) {
    return family.estimatesDispersion() || family.kind() == Family.Kind.NEGATIVE_BINOMIAL ? 1 : 0;
  }

  private static double poissonAtMean(double y) {
    if (y > 1e4) {
      return -0.5 * StrictMath.log(2 * Math.PI * y) - 1 / (12 * y);
    }
    return y == 0 ? 0 : y * StrictMath.log(y) - y - LogGamma.value(y + 1);
  }

  private static double negativeBinomialAtMean(double y, double theta) {
    return y == 0
        ? 0
        : -LogBeta.value(theta, y)
            - Math.log(y)
            - y * Math.log1p(theta / y)
            - theta * Math.log1p(y / theta);
  }

  /** Without {@code cbind}, R takes a weight for a number of trials, and rounds it. */
  private static double binomial(Observations rows, double[] scores) {
    Loss loss = new BinomialLoss();
    double sum = 0;
    for (int j = 0; j < rows.rows(); j++) {
      double weight = rows.weights()[j];
      if (weight > 0) {
        double trials = rows.trials().length > 0 ? rows.trials()[j] : weight;
        double successes = Math.rint(trials * rows.response()[j]);
        double failures = Math.rint(trials) - successes;
        double score = scores[j] + rows.offsets()[j];
        double ways =
            successes == 0 || failures == 0
                ? 0
                : -LogBeta.value(successes + 1, failures + 1) - Math.log(successes + failures + 1);
        sum +=
            weight
                / trials
                * (ways - successes * loss.value(score, 1) - failures * loss.value(score, 0));
      }
    }
    return sum;
  }
}
