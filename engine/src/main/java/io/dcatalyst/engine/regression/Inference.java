package io.dcatalyst.engine.regression;

import static io.dcatalyst.common.kernel.Cholesky.rowStart;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.common.regression.Estimates;
import io.dcatalyst.common.regression.Family;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.host.Disclosure;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.UnaryOperator;

/** The covariance and the statistics of a fit that has converged, from one more sum. */
final class Inference {
  private Inference() {}

  static Estimates of(SiteProblem problem, Newton newton, boolean robust, Collectives collectives) {
    Family family = problem.family();
    double[] scores = problem.matrix().times(newton.x());
    Sums sums = new Sums(collectives);
    double[] terms = sums.add(Disclosure.OBJECTIVE, LogLikelihood.terms(problem, scores));
    double[] pearson =
        sums.add(
            Disclosure.OBJECTIVE, family.estimatesDispersion() ? problem.glm().pearson(scores) : 0);
    double[] information =
        family.canonical()
            ? newton.hessian()
            : sums.add(Disclosure.HESSIAN, problem.glm().information(scores));
    double[] products =
        robust
            ? sums.add(Disclosure.HESSIAN, problem.likelihood().gradientProducts(scores))
            : new double[0];
    sums.run();

    Basis basis = problem.basis();
    double freedom = (double) (problem.counted() - basis.rank());
    double dispersion =
        !family.estimatesDispersion() ? 1 : freedom > 0 ? pearson[0] / freedom : Double.NaN;
    double logLikelihood = LogLikelihood.of(problem, terms, newton.loss());
    int parameters = basis.rank() + LogLikelihood.nuisanceParameters(family);
    Map<String, Double> statistics = new LinkedHashMap<>();
    statistics.put(Estimates.LOG_LIKELIHOOD, logLikelihood);
    statistics.put(Estimates.AIC, 2 * (parameters - logLikelihood));
    if (family.kind() != Family.Kind.COX) {
      statistics.put(Estimates.DEVIANCE, 2 * newton.loss());
      statistics.put(Estimates.NULL_DEVIANCE, 2 * newton.nullLoss());
      statistics.put(Estimates.DISPERSION, dispersion);
      statistics.put(Estimates.RESIDUAL_DF, freedom);
    }
    problem.theta().ifPresent(search -> statistics.put(Estimates.THETA, search.theta()));
    statistics.values().removeIf(value -> !Double.isFinite(value));

    OrderedFactor factor = basis.factor(information);
    double[] covariance;
    if (Double.isNaN(dispersion)) {
      covariance = new double[0];
    } else if (robust) {
      UnaryOperator<double[]> bread = column -> basis.toUser(factor.solve(column));
      covariance = pack(map(bread, map(bread, unpack(products, basis.size()))));
    } else {
      double[][] inverse = map(factor::solve, identity(basis.size()));
      covariance = pack(map(basis::toUser, map(basis::toUser, inverse)));
      Kernels.scale(dispersion, covariance);
    }
    return new Estimates(coefficients(basis, newton), covariance, statistics);
  }

  /** What a penalized fit gives. */
  static Estimates estimatesOnly(SiteProblem problem, Newton newton) {
    return new Estimates(
        coefficients(problem.basis(), newton),
        new double[0],
        problem.theta().map(search -> Map.of(Estimates.THETA, search.theta())).orElse(Map.of()));
  }

  static double[] coefficients(Basis basis, Newton newton) {
    double[] coefficients = basis.toUser(newton.x());
    Arrays.setAll(coefficients, j -> basis.isAliased(j) ? Double.NaN : coefficients[j]);
    return coefficients;
  }

  /** A·Mᵀ for the linear map A; so doing it twice gives A·M·Aᵀ. */
  private static double[][] map(UnaryOperator<double[]> linear, double[][] matrix) {
    double[][] result = new double[matrix.length][matrix.length];
    for (int i = 0; i < matrix.length; i++) {
      double[] image = linear.apply(matrix[i]);
      for (int j = 0; j < matrix.length; j++) {
        result[j][i] = image[j];
      }
    }
    return result;
  }

  private static double[][] identity(int size) {
    double[][] matrix = new double[size][size];
    for (int i = 0; i < size; i++) {
      matrix[i][i] = 1;
    }
    return matrix;
  }

  private static double[][] unpack(double[] packed, int size) {
    double[][] matrix = new double[size][size];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j <= i; j++) {
        matrix[i][j] = packed[rowStart(i) + j];
        matrix[j][i] = matrix[i][j];
      }
    }
    return matrix;
  }

  private static double[] pack(double[][] matrix) {
    double[] packed = new double[rowStart(matrix.length)];
    for (int i = 0; i < matrix.length; i++) {
      System.arraycopy(matrix[i], 0, packed, rowStart(i), i + 1);
    }
    return packed;
  }
}
