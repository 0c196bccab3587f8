package io.dcatalyst.engine.solver.splitting;

import io.dcatalyst.common.problem.MultinomialLoss;
import io.dcatalyst.common.problem.RowLoss;
import io.dcatalyst.common.problem.SeparateLosses;
import io.dcatalyst.engine.host.Memory;

/**
 * Maximizes the dual in one row's variables. They are kept as the scores t at which they are the
 * loss's slopes, so that any t is feasible, and no loss needs a conjugate.
 */
interface DualStep {
  /** {@code scores} has each row's t, and is changed in place. */
  static DualStep of(RowLoss loss, double[] scores, double[] targets, Memory memory) {
    return loss instanceof SeparateLosses separate
        ? new SeparateStep(separate, scores, targets, memory)
        : new SoftmaxStep((MultinomialLoss) loss, scores, targets, memory);
  }

  /** Moves a row's t most of the way to t + q·loss′(t) = b, and replaces b with loss′(t). */
  void solve(int row, double q, double[] b);
}
