package io.dcatalyst.engine.solver;

/**
 * A decentralized method as DCatalyst sees it. It minimizes the objective plus a proximal term
 * around a centre, which starts at the first x.
 */
public interface InnerMethod {
  void iterate();

  /** This agent's iterate; read-only. */
  double[] x();

  /** The warm start. Both arrays are read-only, and valid only during the call. */
  void centreMoved(double[] from, double[] to);
}
