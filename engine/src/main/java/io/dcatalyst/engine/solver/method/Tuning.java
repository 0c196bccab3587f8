package io.dcatalyst.engine.solver.method;

import io.dcatalyst.engine.solver.InnerMethod;

/**
 * How to build an inner method, and how to tune the outer loop for it. The defaults are the paper's
 * for a method that takes gradient steps of 1/L. All answers must be the same on all agents.
 */
@FunctionalInterface
public interface Tuning {
  /** Under the outer loop, the problem and its constants include the proximal term. */
  InnerMethod create(LocalProblem problem);

  /** The strong convexity that sets the momentum. */
  default double mu(LocalProblem f) {
    return f.constants().mu();
  }

  /** The weight δ of the proximal term; 0 or less if there is nothing to accelerate. */
  default double delta(LocalProblem f) {
    return f.constants().l() - mu(f);
  }

  /** T for the problem f, before the term is added. With μ = 0, T_k is T·ln(k + 1). */
  default double innerIterations(LocalProblem f, double delta) {
    return mu(f) > 0 ? StrictMath.log1p(delta / mu(f)) : 1;
  }
}
