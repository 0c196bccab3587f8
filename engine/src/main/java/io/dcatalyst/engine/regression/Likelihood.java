package io.dcatalyst.engine.regression;

/**
 * One site's part of the loss, which is half the deviance and so never negative. Scores are the
 * rows' products with the coefficients, before any offset.
 */
interface Likelihood {
  /** A score that changes by less than this keeps the Newton step's dual point feasible. */
  double FAR = 0.5;

  /** A value with its first two derivatives; the Hessian is a packed lower triangle. */
  record Quadratic(double loss, double[] gradient, double[] hessian) {}

  /** The loss where all rows have one score, with its derivatives and expected curvature. */
  record Constant(double loss, double slope, double curvature, double information) {}

  /**
   * What a step does to the rows. If it moves some far and none against their response, the loss
   * falls for ever in its direction, and no estimate is finite.
   */
  record Movement(double far, double against) {}

  /** A model of the loss about the coefficients 0 that needs no guess, for the first step. */
  Quadratic start();

  Quadratic at(double[] scores);

  double loss(double[] scores);

  Constant constant(double score);

  Movement movement(double[] changes);

  /** The sum of the outer products of the rows' gradients, which robust errors need. */
  double[] gradientProducts(double[] scores);
}
