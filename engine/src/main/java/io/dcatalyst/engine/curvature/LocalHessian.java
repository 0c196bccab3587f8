package io.dcatalyst.engine.curvature;

import com.google.common.primitives.Doubles;
import io.dcatalyst.common.kernel.Cholesky;
import io.dcatalyst.common.problem.DataTerm;
import io.dcatalyst.common.problem.MultinomialLoss;
import io.dcatalyst.common.problem.Problem;
import io.dcatalyst.common.shard.Gram;
import io.dcatalyst.common.shard.RowView;
import io.dcatalyst.common.shard.ShiftedRows;
import io.dcatalyst.common.shard.WeightLayout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Pieces of the Hessian of one agent's data term, scaled to add up to the mean's. They are of the
 * rows less their offsets: see {@link MeanRows}.
 */
public final class LocalHessian {

  /** Nothing else decides the intercepts' sum, so this share of their curvature holds it. */
  private static final double INTERCEPTS_HELD = 1e-3;

  private final DataTerm data;
  private final WeightLayout layout;
  private final double[] offsets;
  private final RowView rows;
  private final RowSample sample;
  private final double share;

  /** By row, then output; with the rows' weights. */
  private final double[] curvatures;

  /** The q of {@link MultinomialLoss#couplings}; empty if outputs are taken one by one. */
  private final double[] q;

  /**
   * @param curvatures by row, then output; changed here
   * @param couplings asked for if the Hessian's {@link HessianShape} lets classes share one block
   * @param offsets from {@link ColumnMoments#offsets}
   */
  public LocalHessian(
      DataTerm data,
      int agents,
      double[] curvatures,
      Function<MultinomialLoss, double[]> couplings,
      double[] offsets,
      RowSample sample) {
    this.data = data;
    this.curvatures = curvatures;
    this.offsets = offsets;
    // The means must be those of the very rows that are summed.
    this.sample = offsets.length == 0 ? sample : RowSample.ALL;
    layout = data.design().layout();
    rows = offsets.length == 0 ? data.design() : new ShiftedRows(data.design(), offsets);
    share = data.factor() / agents;
    for (int i = 0; i < curvatures.length; i++) {
      curvatures[i] *= share * data.weights()[i / layout.outputs()];
    }
    q = coupled() ? couplings.apply((MultinomialLoss) data.loss()) : new double[0];
    data.work().accept(data.rows());
  }

  private boolean coupled() {
    return data.loss() instanceof MultinomialLoss && HessianShape.of(layout).oneBlock();
  }

  /** A diagonal entry made safe to divide by, with the l2 term. */
  public static double regularized(Problem problem, double curvature, int coordinate) {
    return isFlat(problem, curvature, coordinate) ? 1 : withRidge(problem, curvature, coordinate);
  }

  /** Whether a weight has no curvature, so that {@link #regularized} makes one up. */
  public static boolean isFlat(Problem problem, double curvature, int coordinate) {
    return !(withRidge(problem, curvature, coordinate) > 1e-200);
  }

  /** The last bits outweigh the rounding errors that could make a singular Hessian indefinite. */
  private static double withRidge(Problem problem, double curvature, int coordinate) {
    return (1 + 1e-14) * curvature + (coordinate < problem.layout().penalized() ? problem.l2() : 0);
  }

  public double[] diagonal() {
    return rows.weightedSquares(curvatures);
  }

  /** Blocks that cover all weights. */
  public List<Metric.Block> blocks() {
    if (coupled()) {
      return List.of(new Metric.Block(Metric.range(layout.dimension()), whole()));
    }
    return IntStream.range(0, layout.outputs())
        .mapToObj(k -> block(k, Metric.range(layout.columns())))
        .toList();
  }

  /** The block of one output on some columns. */
  public Metric.Block block(int output, int[] columns) {
    return block(
        output,
        columns,
        Gram.of(rows, columns, sample.weights(curvatures, output, layout.outputs())));
  }

  private Metric.Block block(int output, int[] columns, double[] packed) {
    return new Metric.Block(
        Arrays.stream(columns).map(c -> c * layout.outputs() + output).toArray(), packed);
  }

  /** Whether {@link #meanBlock} can stand in for several blocks. */
  public boolean hasSeparateBlocks() {
    return layout.outputs() > 1 && !coupled() && offsets.length == 0;
  }

  /** The mean of the outputs' blocks, packed. */
  public double[] meanBlock() {
    double[] means = new double[data.rows()];
    for (int i = 0; i < curvatures.length; i++) {
      means[i / layout.outputs()] += curvatures[i] / layout.outputs();
    }
    return Gram.of(rows, Metric.range(layout.columns()), sample.weights(means, 0, 1));
  }

  /** A copy for each output. */
  public List<Metric.Block> forAllOutputs(double[] packed) {
    return IntStream.range(0, layout.outputs())
        .mapToObj(k -> block(k, Metric.range(layout.columns()), packed.clone()))
        .toList();
  }

  /**
   * All of it, with the terms that tie the classes together. Moving every class's weights alike
   * changes no loss, and an l1 penalty needs that freedom, so the sum keeps it exactly.
   */
  private double[] whole() {
    int classes = layout.outputs();
    double[] packed = Gram.ofProducts(rows, q, row -> -share * data.weights()[row]);
    int[] columns = Metric.range(layout.columns());
    for (int k = 0; k < classes; k++) {
      int own = k;
      double[] block = Gram.of(rows, columns, row -> inScores(row, own, own));
      for (int i = 0; i < columns.length; i++) {
        for (int j = 0; j <= i; j++) {
          packed[Cholesky.rowStart(i * classes + k) + j * classes + k] =
              block[Cholesky.rowStart(i) + j];
        }
      }
    }
    int first = layout.penalized();
    double trace = 0;
    for (int i = first; i < layout.dimension(); i++) {
      trace += packed[Cholesky.rowStart(i) + i];
    }
    for (int i = first; i < layout.dimension(); i++) {
      for (int j = first; j <= i; j++) {
        packed[Cholesky.rowStart(i) + j] += INTERCEPTS_HELD * trace / classes;
      }
    }
    return packed;
  }

  /** An entry of one row's Hessian in its scores. */
  private double inScores(int row, int k, int l) {
    int at = row * layout.outputs();
    if (q.length == 0) {
      return k == l ? curvatures[at + k] : 0;
    }
    // Within a class, q·(Σq − q) is computed directly: as a difference it would lose its digits.
    double others = 0;
    for (int other = 0; other < layout.outputs(); other++) {
      others += other == k ? 0 : q[at + other];
    }
    return share * data.weights()[row] * q[at + k] * (k == l ? others : -q[at + l]);
  }

  /** Nothing, where there are no offsets. */
  public MeanRows meanRows() {
    int outputs = layout.outputs();
    int dimension = layout.dimension();
    List<double[]> border = new ArrayList<>();
    double trace = 0;
    for (int k = 0; offsets.length > 0 && k < outputs; k++) {
      double[] weights = new double[curvatures.length];
      double[] ones = new double[outputs];
      for (int i = 0; i < weights.length; i++) {
        weights[i] = inScores(i / outputs, i % outputs, k);
        ones[i % outputs] += weights[i];
      }
      border.add(Doubles.concat(rows.weightedSums(weights, value -> value), ones));
      trace += ones[k];
    }
    for (double[] column : border) {
      for (int k = 0; coupled() && layout.intercept() && k < outputs; k++) {
        column[dimension + k] += INTERCEPTS_HELD * trace / outputs;
      }
    }
    return new MeanRows(offsets, border);
  }
}
