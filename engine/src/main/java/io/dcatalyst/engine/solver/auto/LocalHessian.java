package io.dcatalyst.engine.solver.auto;

import io.dcatalyst.common.kernel.Cholesky;
import io.dcatalyst.common.problem.CurvatureFloor;
import io.dcatalyst.common.problem.DataTerm;
import io.dcatalyst.common.problem.MultinomialLoss;
import io.dcatalyst.common.shard.Gram;
import io.dcatalyst.common.shard.WeightLayout;

/** Pieces of the Hessian of one agent's data term at one point, scaled to add up to the mean's. */
final class LocalHessian {
  private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;

  private final DataTerm data;
  private final double[] leastKept;
  private final WeightLayout layout;
  private final double[] x;
  private final CurvatureFloor floor;
  private final double share;

  /** By row, then output; with the rows' weights. */
  private final double[] curvatures;

  /** {@code leastKept} has, by row, the curvature below which it is sampled; or it is empty. */
  LocalHessian(DataTerm data, double[] x, CurvatureFloor floor, double[] leastKept, int agents) {
    this.leastKept = leastKept;
    this.data = data;
    this.x = x;
    this.floor = floor;
    layout = data.design().layout();
    share = data.factor() / agents;
    curvatures =
        data.mapScores(
            x, (scores, at, target) -> data.loss().curvatures(scores, at, target, floor));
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
    return Gram.of(data.design(), columns, row -> sampled(row * layout.outputs() + output));
  }

  /**
   * A row whose curvature is small beside l2 hardly changes the Hessian. Such rows are drawn at
   * random, and those drawn stand in for the rest: well-fitted data then costs a fraction of the
   * work.
   */
  private double sampled(int entry) {
    double curvature = curvatures[entry];
    double least = leastKept.length == 0 ? 0 : leastKept[entry / layout.outputs()];
    if (curvature >= least) {
      return curvature;
    }
    double uniform = (((entry + 1) * GOLDEN_RATIO) >>> 11) * 0x1p-53;
    return uniform * least < curvature ? least : 0;
  }

  /**
   * All of it, with the terms that tie the classes together. Moving every class's weights alike
   * changes no loss, and an l1 penalty needs that freedom, so the sum keeps it exactly.
   */
  double[] whole(MultinomialLoss loss) {
    int classes = layout.outputs();
    double[] q =
        data.mapScores(x, (scores, at, target) -> loss.couplings(scores, at, target, floor));
    double[] packed = Gram.ofProducts(data.design(), q, row -> -share * data.weights()[row]);
    // Within a class, q·(Σq − q) is computed directly: as a difference it would lose its digits.
    int[] columns = Metric.range(layout.columns());
    for (int k = 0; k < classes; k++) {
      int own = k;
      double[] block =
          Gram.of(
              data.design(),
              columns,
              row -> share * data.weights()[row] * q[row * classes + own] * others(q, row, own));
      for (int i = 0; i < columns.length; i++) {
        for (int j = 0; j <= i; j++) {
          packed[Cholesky.rowStart(i * classes + k) + j * classes + k] =
              block[Cholesky.rowStart(i) + j];
        }
      }
    }
    if (layout.intercept()) {
      holdIntercepts(packed);
    }
    return packed;
  }

  private double others(double[] q, int row, int own) {
    double sum = 0;
    for (int k = 0; k < layout.outputs(); k++) {
      sum += k == own ? 0 : q[row * layout.outputs() + k];
    }
    return sum;
  }

  /** Nothing else decides the intercepts' sum, so rounding errors would move it without end. */
  private void holdIntercepts(double[] packed) {
    int first = layout.penalized();
    double trace = 0;
    for (int i = first; i < layout.dimension(); i++) {
      trace += packed[Cholesky.rowStart(i) + i];
    }
    for (int i = first; i < layout.dimension(); i++) {
      for (int j = first; j <= i; j++) {
        packed[Cholesky.rowStart(i) + j] += 1e-3 * trace / layout.outputs();
      }
    }
  }
}
