package io.dcatalyst.engine.regression;

import io.dcatalyst.common.formula.Link;
import io.dcatalyst.common.problem.Loss;
import io.dcatalyst.common.regression.Family;
import io.dcatalyst.common.regression.Observations;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleSupplier;
import java.util.function.IntToDoubleFunction;

/** A generalized linear model's loss: a weighted sum over rows. */
final class GlmLikelihood implements Likelihood {
  /** A score that changes by less than this has not moved. */
  private static final double STILL = 1e-10;

  private final Family family;
  private final Observations rows;
  private final WorkingMatrix matrix;
  private final DoubleSupplier theta;

  GlmLikelihood(Family family, Observations rows, WorkingMatrix matrix, DoubleSupplier theta) {
    this.family = family;
    this.rows = rows;
    this.matrix = matrix;
    this.theta = theta;
  }

  private Loss rowLoss() {
    return family.loss(theta.getAsDouble());
  }

  /** The weighted least squares that R starts with, about means that are nearly the responses. */
  @Override
  public Quadratic start() {
    Loss loss = rowLoss();
    double[] slopes = new double[rows.rows()];
    double[] curvatures = new double[rows.rows()];
    double squares = 0;
    for (int j = 0; j < rows.rows(); j++) {
      double weight = rows.weights()[j];
      if (weight > 0) {
        double response = rows.response()[j];
        double score = family.link().score(startingMean(response, weight));
        double information = information(loss, score);
        double working = score - rows.offsets()[j] - loss.slope(score, response) / information;
        curvatures[j] = weight * information;
        slopes[j] = -curvatures[j] * working;
        squares += curvatures[j] * working * working;
      }
    }
    return new Quadratic(squares / 2, matrix.sumRows(slopes), matrix.gram(curvatures));
  }

  private double startingMean(double response, double weight) {
    return switch (family.kind()) {
      case BINOMIAL -> (Math.min(weight, 1e9) * response + 0.5) / (Math.min(weight, 1e9) + 1);
      case GAUSSIAN, GAMMA -> response;
      default -> response + 0.1;
    };
  }

  /** The curvature is linear in the response, so its expectation is its value at the mean. */
  private double information(Loss loss, double score) {
    return loss.curvature(score, family.link().mean(score));
  }

  @Override
  public Quadratic at(double[] scores) {
    Loss loss = rowLoss();
    return new Quadratic(
        loss(scores),
        matrix.sumRows(weighted(scores, loss::slope)),
        matrix.gram(weighted(scores, loss::curvature)));
  }

  @Override
  public double loss(double[] scores) {
    return sum(scores, rowLoss()::value);
  }

  @Override
  public Constant constant(double score) {
    Loss loss = rowLoss();
    double curvature = sum(j -> score, loss::curvature);
    return new Constant(
        sum(j -> score, loss::value),
        sum(j -> score, loss::slope),
        curvature,
        family.canonical() ? curvature : sum(j -> score, (s, y) -> information(loss, s)));
  }

  @Override
  public Movement movement(double[] changes) {
    Loss loss = rowLoss();
    int far = 0;
    int against = 0;
    for (int j = 0; family.link() != Link.IDENTITY && j < changes.length; j++) {
      double size = Math.abs(changes[j]);
      if (rows.weights()[j] > 0 && !(size <= STILL)) {
        far += size < FAR ? 0 : 1;
        against += changes[j] * loss.flatSide(rows.response()[j]) > 0 ? 0 : 1;
      }
    }
    return new Movement(far, against);
  }

  @Override
  public double[] gradientProducts(double[] scores) {
    double[] squares = weighted(scores, rowLoss()::slope);
    for (int j = 0; j < squares.length; j++) {
      squares[j] *= squares[j];
    }
    return matrix.gram(squares);
  }

  /** Fisher's information: the Hessian's expectation. */
  double[] information(double[] scores) {
    Loss loss = rowLoss();
    return matrix.gram(weighted(scores, (score, response) -> information(loss, score)));
  }

  /** The sum of the squares of Pearson's residuals. */
  double pearson(double[] scores) {
    Loss loss = rowLoss();
    return sum(
        scores,
        (score, response) -> {
          double slope = loss.slope(score, response);
          return slope * slope / information(loss, score);
        });
  }

  /** The rows, each times its weight and a function of its score and its response. */
  double[] sumRows(double[] scores, DoubleBinaryOperator function) {
    return matrix.sumRows(weighted(scores, function));
  }

  /** The weighted sum of a function of each row's score and response. */
  double sum(double[] scores, DoubleBinaryOperator function) {
    return sum(j -> scores[j], function);
  }

  private double sum(IntToDoubleFunction scores, DoubleBinaryOperator function) {
    double sum = 0;
    for (int j = 0; j < rows.rows(); j++) {
      sum += weighted(j, scores.applyAsDouble(j), function);
    }
    return sum;
  }

  private double[] weighted(double[] scores, DoubleBinaryOperator function) {
    double[] values = new double[scores.length];
    for (int j = 0; j < values.length; j++) {
      values[j] = weighted(j, scores[j], function);
    }
    return values;
  }

  private double weighted(int row, double score, DoubleBinaryOperator function) {
    double weight = rows.weights()[row];
    return weight == 0
        ? 0
        : weight * function.applyAsDouble(score + rows.offsets()[row], rows.response()[row]);
  }
}
