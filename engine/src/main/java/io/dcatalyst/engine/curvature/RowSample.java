package io.dcatalyst.engine.curvature;

import io.dcatalyst.common.problem.DataTerm;
import io.dcatalyst.common.problem.Problem;
import io.dcatalyst.common.shard.Design;
import io.dcatalyst.common.shard.RowEntries;
import java.util.function.IntToDoubleFunction;

/**
 * The rows from which a costly Hessian is summed. Each has a least curvature. One below it is drawn
 * at random, and then stands in for those that were not, so the sum is right on average.
 */
public final class RowSample {
  public static final RowSample ALL = new RowSample(new double[0], new double[0], 0);

  private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;

  /** Narrower Hessians are cheap enough as they are. */
  private static final int LEAST_COLUMNS = 400;

  /** So many rows for each column, from all agents together, give a Hessian to about a third. */
  private static final int ROWS_PER_COLUMN = 12;

  /** By row, the curvature that is small beside l2. */
  private final double[] negligible;

  /** By row, its leverage on the Hessian's diagonal, which is large if it has a rare feature. */
  private final double[] leverages;

  /** How many rows to keep for a block; 0 for all that are not negligible. */
  private final double budget;

  private RowSample(double[] negligible, double[] leverages, double budget) {
    this.negligible = negligible;
    this.leverages = leverages;
    this.budget = budget;
  }

  public static boolean suits(Problem problem) {
    return problem.layout().columns() > LEAST_COLUMNS && problem.l2() > 0;
  }

  /** For a Hessian that only has to point the way. */
  public static RowSample rough(Problem problem, int agents) {
    DataTerm data = problem.data();
    Design design = data.design();
    int columns = design.layout().columns();
    if (!suits(problem)) {
      return ALL;
    }
    double[] scales = ColumnMoments.ownSquares(data);
    for (int c = 0; c < columns; c++) {
      // A tenth stands for a typical row's curvature.
      scales[c] = 1 / (0.1 * data.factor() * scales[c] + problem.l2());
    }
    double[] negligible = new double[data.rows()];
    double[] leverages = new double[data.rows()];
    RowEntries row = new RowEntries();

    for (int j = 0; j < data.rows(); j++) {
      design.read(j, row);
      double norm = 0;
      double leverage = 0;
      for (int e = 0; e < row.count; e++) {
        double square = row.values[e] * row.values[e];
        norm += square;
        leverage += square * scales[row.features[e]];
      }
      negligible[j] = 0.3 * problem.l2() / norm;
      leverages[j] = leverage;
    }
    double budget = (double) ROWS_PER_COLUMN * columns / agents;

    return new RowSample(negligible, leverages, data.rows() > 2 * budget ? budget : 0);
  }

  /** Leaves out only what hardly changes the Hessian. */
  public RowSample fine() {
    return new RowSample(negligible, leverages, 0);
  }

  /** Each row's weight in one output's block. {@code curvatures} are by row, then output. */
  IntToDoubleFunction weights(double[] curvatures, int output, int outputs) {
    double total = 0;
    for (int row = 0; budget > 0 && row < leverages.length; row++) {
      total += curvatures[row * outputs + output] * leverages[row];
    }
    double perRow = budget > 0 && Double.isFinite(total) ? total / budget : 0;
    return row -> {
      int entry = row * outputs + output;
      double least = negligible.length == 0 ? 0 : negligible[row];
      if (perRow > 0) {
        least = Math.max(least, perRow / leverages[row]);
      }
      if (curvatures[entry] >= least) {
        return curvatures[entry];
      }
      double uniform = (((entry + 1) * GOLDEN_RATIO) >>> 11) * 0x1p-53;
      return uniform * least < curvatures[entry] ? least : 0;
    };
  }
}
