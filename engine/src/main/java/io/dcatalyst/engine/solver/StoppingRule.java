package io.dcatalyst.engine.solver;

/** A solver's own view of its progress. Every number and answer is the same on all agents. */
public interface StoppingRule {
  double objective();

  /** What the stopping test would probably find now. */
  double estimatedGap();

  /** Whether the stopping test is worth its rounds. */
  boolean worthTesting();

  /** Whether rounding errors leave nothing to gain. */
  boolean stalled();

  /** This agent's proposal for the model, with exact zeros. One agent's is taken. */
  double[] proposal();

  /**
   * Whether the objective has stopped falling, so that a failed test may be the dual point's fault.
   */
  boolean settled();

  /** A Newton step from w that keeps its zeros, given the mean loss's gradient v near w. */
  double[] correction(double[] w, double[] v);

  /** Says that the stopping test found this gap, which was too large. */
  void rejected(double gap);
}
