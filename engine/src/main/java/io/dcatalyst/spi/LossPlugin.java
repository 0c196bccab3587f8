package io.dcatalyst.spi;

/**
 * A loss of one row's score w·a, chosen with {@code --loss NAME}.
 *
 * <p>It must be convex in the score, never negative, and have a continuous slope; the certificate
 * is valid for every such loss and for no other. More than two classes are fitted one against the
 * rest. Many threads may call it at once.
 */
public interface LossPlugin {
  /** {@return the name for {@code --loss}} */
  String name();

  /** {@return true if targets are classes, given as +1 and −1; false if they are numbers} */
  boolean classifies();

  /**
   * {@return the loss}
   *
   * @param score the model's score for a row
   * @param target that row's target
   */
  double value(double score, double target);

  /**
   * {@return the first derivative in the score}
   *
   * @param score the model's score for a row
   * @param target that row's target
   */
  double slope(double score, double target);

  /**
   * {@return the second derivative in the score; where it jumps, that of either side}
   *
   * @param score the model's score for a row
   * @param target that row's target
   */
  double curvature(double score, double target);

  /** {@return an upper bound on {@link #curvature}} */
  double maxCurvature();
}
