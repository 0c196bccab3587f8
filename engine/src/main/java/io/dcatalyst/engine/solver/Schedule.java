package io.dcatalyst.engine.solver;

/** The outer loop's tuning. Its answers are the same on all agents. */
public interface Schedule {
  /** T_k, at least 1. */
  int innerIterations(long k);

  /** The weight of x⁺ − x in the next centre. Asked once per outer iteration, in order. */
  double momentum(long k);
}
