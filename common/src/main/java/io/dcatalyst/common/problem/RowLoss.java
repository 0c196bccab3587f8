package io.dcatalyst.common.problem;

/**
 * The loss of one row as a function of all its scores, which start at {@code at} in the array
 * given. With several outputs, the target is the number of the row's class.
 */
public sealed interface RowLoss permits SeparateLosses, MultinomialLoss {
  /** A bound on the largest eigenvalue of the Hessian in the scores. */
  double maxCurvature();

  boolean classifies();

  /** As {@link Loss#evaluate}. */
  double evaluate(double[] scores, int rows, double[] targets, double[] weights, int firstRow);

  /** Replaces scores with the diagonal of the Hessian, raised as {@link Loss#flooredCurvature}. */
  void curvatures(double[] scores, int at, double target, CurvatureFloor floor);

  /** Replaces scores with the exact diagonal of the Hessian. */
  default void curvatures(double[] scores, int at, double target) {
    curvatures(scores, at, target, new CurvatureFloor(0, 0));
  }

  /**
   * An intercept's dual constraint is that each output's slopes sum to zero. To meet it, the slopes
   * are added up in a table of this size, which tells by what factors to shrink them.
   */
  int tallySize();

  /** Adds a row to the table; may overwrite its scores. */
  void tally(double[] scores, int at, double target, double weight, double[] table);

  /** The factors, from the table of all rows. Gives the same bits on every machine. */
  double[] balance(double[] table);

  /** Replaces scores with shrunken slopes, and returns the row's {@link Loss#slack}. */
  double shrink(double[] scores, int at, double target, double[] factors);
}
