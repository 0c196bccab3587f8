package io.dcatalyst.spi;

/**
 * What a {@link MethodPlugin} sees on one agent. Together the agents minimize the mean of their
 * smooth functions f<sub>i</sub>, plus a shared r(x). Under the outer loop, f<sub>i</sub> includes
 * a proximal term whose centre moves between iterations.
 *
 * <p>Whatever must last from one iteration to the next belongs in {@link #x} or a saved vector,
 * since those go into checkpoints. Ask for them, and for the constants, in {@link
 * MethodPlugin#start}. DCatalyst implements this interface; plug-ins only call it.
 */
public interface Subproblem {
  /** {@return this agent's iterate, to be changed in place; all agents begin at the same point} */
  double[] x();

  /**
   * {@return a saved vector that begins at the starting point}
   *
   * @param name one that no other saved vector has
   */
  double[] savedPoint(String name);

  /**
   * Gives a saved vector for a gradient or a gradient tracker. When the outer loop moves its
   * centre, every gradient changes by the same amount, and this vector is changed with them.
   *
   * @param name one that no other saved vector has
   * @return the vector, which begins as the gradient at the starting point
   */
  double[] savedGradient(String name);

  /**
   * {@return a saved vector that begins at zero}
   *
   * @param name one that no other saved vector has
   * @param length any; that of {@link #x} for a dual variable, or 1 for a counter
   */
  double[] savedZeros(String name, int length);

  /**
   * Computes the gradient of f<sub>i</sub>, in one pass over this agent's rows.
   *
   * @param at the point
   * @param out another array, which is overwritten
   */
  void gradient(double[] at, double[] out);

  /**
   * Replaces v with the p that minimizes step·r(p) + ‖p − v‖²/2.
   *
   * @param v changed in place
   * @param step above 0
   */
  void prox(double[] v, double step);

  /**
   * Takes one network round: replaces each vector with the weighted mean W·v of this agent's and
   * its neighbours'. It may throw an unchecked exception, which must not be caught.
   *
   * @param vectors changed in place; they share the round
   */
  void gossip(double[]... vectors);

  /** {@return the largest smoothness constant L among the agents' functions} */
  double smoothness();

  /** {@return the least strong convexity μ among the agents' functions; it may be 0} */
  double strongConvexity();

  /**
   * {@return the factor, below 1, by which one gossip at least shrinks the agents' disagreement}
   */
  double rho();

  /**
   * {@return the value that {@code --set} gave a parameter, else the fallback}
   *
   * @param name one of {@link MethodPlugin#parameters}
   * @param fallback the same on all agents
   */
  double parameter(String name, double fallback);
}
