package io.dcatalyst.agent.solver.auto;

import io.dcatalyst.common.kernel.Cholesky;
import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.common.problem.DataTerm;
import io.dcatalyst.common.problem.MultinomialLoss;
import io.dcatalyst.common.shard.Gram;
import io.dcatalyst.common.shard.Layout;

/** Pieces of the Hessian of one agent's data term at one point, scaled to add up to the mean's. */
final class LocalHessian {
  private final DataTerm data;
  private final Layout layout;
  private final double[] x;
  private final double share;

  /** By row, then output; with the rows' weights. */
  private final double[] curvatures;

  LocalHessian(DataTerm data, double[] x, double caution, int agents) {
    this.data = data;
    this.x = x;
    layout = data.design().layout();
    share = data.factor() / agents;
    curvatures =
        data.mapScores(
            x, (scores, at, target) -> data.loss().curvatures(scores, at, target, caution));
    for (int i = 0; i < curvatures.length; i++) {
      curvatures[i] *= share * data.weights()[i / layout.outputs()];
    }
    data.work().accept(data.rows());
  }

  double[] diagonal() {
    return data.design().weightedSquares(curvatures);
  }

  /** The block of one output on some columns. */
  double[] block(int output, int[] columns) {
    return Gram.of(data.design(), columns, row -> curvatures[row * layout.outputs() + output]);
  }

  /** All of it, with the terms that tie the classes together. */
  double[] whole(MultinomialLoss loss) {
    double[] probabilities = data.mapScores(x, loss::probabilities);
    double[] packed = Gram.ofProducts(data.design(), probabilities, row -> data.weights()[row]);
    Kernels.scale(-share, packed);
    // Within a class, p − p² is computed directly: as a difference it would lose its digits.
    int classes = layout.outputs();
    int[] columns = Metric.range(layout.columns());
    for (int k = 0; k < classes; k++) {
      double[] block = block(k, columns);
      for (int i = 0; i < columns.length; i++) {
        for (int j = 0; j <= i; j++) {
          packed[Cholesky.rowStart(i * classes + k) + j * classes + k] =
              block[Cholesky.rowStart(i) + j];
        }
      }
    }
    return packed;
  }
}
