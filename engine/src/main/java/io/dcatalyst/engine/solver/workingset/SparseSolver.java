package io.dcatalyst.engine.solver.workingset;

import io.dcatalyst.engine.solver.Solver;

/** A solver that tells which weights are in use. It must also have a stopping rule of its own. */
public interface SparseSolver extends Solver {
  /** This agent's best guess at the model, with exact zeros; read-only. */
  double[] candidate();
}
