package io.dcatalyst.common.problem;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.common.shard.Design;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One agent's part of the loss: factor·Σ_j weight_j·loss(s_j, target_j) over its own rows. A row's
 * <em>score</em> s_j is its <em>product</em> a_j·x plus its offset. A point has scores; a direction
 * has only products, which is all that {@link Design} knows.
 *
 * @param weights one per row; 0 leaves a row out
 * @param factor m/N, which makes the mean over agents the mean over rows
 * @param offsets one for each row and output, or none at all
 * @param work is told how many single-row gradients each call computed
 */
public record DataTerm(
    Design design,
    RowLoss loss,
    double[] targets,
    double[] weights,
    double factor,
    LongConsumer work,
    double[] offsets) {

  public DataTerm(
      Design design,
      RowLoss loss,
      double[] targets,
      double[] weights,
      double factor,
      LongConsumer work) {
    this(design, loss, targets, weights, factor, work, new double[0]);
  }

  /** Works in place on one row's scores, which start at {@code at}. */
  @FunctionalInterface
  public interface ScoreMap {
    void apply(double[] scores, int at, double target);
  }

  public int rows() {
    return targets.length;
  }

  public DataTerm withOffsets(double[] others) {
    return new DataTerm(design, loss, targets, weights, factor, work, others);
  }

  /** All rows' scores at x. */
  public double[] scores(double[] x) {
    return mapScores(x, (s, at, target) -> {});
  }

  /** Like {@link #scores}, slowly, with no digit lost where large terms cancel. */
  public double[] accurateScores(double[] x) {
    double[] scores = design.accurateProducts(x);
    addOffsets(0, rows(), scores);
    return scores;
  }

  /** The value at a point that has these scores. */
  public double valueOfScores(double[] scores) {
    return factor * slopes(0, rows(), scores.clone());
  }

  /** All rows' products with a direction: by how much a step of length 1 changes the scores. */
  public double[] products(double[] direction) {
    return linear().scores(direction);
  }

  private DataTerm linear() {
    return withOffsets(new double[0]);
  }

  public DataTerm times(double scale) {
    return new DataTerm(design, loss, targets, weights, scale * factor, work, offsets);
  }

  public double value(double[] x) {
    return factor * scan(x, this::slopes, null);
  }

  /** Returns the value, and writes the gradient. */
  public double evaluate(double[] x, double[] gradient) {
    return pass(x, this::slopes, gradient);
  }

  private double slopes(int firstRow, int rows, double[] scores) {
    return loss.evaluate(scores, rows, targets, weights, firstRow);
  }

  /** out = factor·Σ_j weight_j·a_j a_jᵀ v: the Hessian's product for a curvature of 1. */
  public void gramProduct(double[] v, double[] out) {
    linear()
        .pass(
            v,
            (firstRow, rows, scores) -> {
              weigh(firstRow, rows, scores);
              return 0;
            },
            out);
  }

  /** The table of {@link RowLoss#tally} at x. */
  public double[] tally(double[] x) {
    double[] scores = scores(x);
    double[] table = new double[loss.tallySize()];
    for (int j = 0; j < rows(); j++) {
      loss.tally(scores, j * outputs(), targets[j], weights[j], table);
    }
    return table;
  }

  /** Like {@link #evaluate} with slopes shrunken by {@link RowLoss#shrink}; returns the slack. */
  public double evaluateShrunken(double[] x, double[] factors, double[] gradient) {
    return pass(
        x,
        (firstRow, rows, scores) -> {
          double slack = 0;
          for (int j = 0; j < rows; j++) {
            int row = firstRow + j;
            slack += weights[row] * loss.shrink(scores, j * outputs(), targets[row], factors);
          }
          weigh(firstRow, rows, scores);
          return slack;
        },
        gradient);
  }

  /** By how much the slope in a direction has grown at each of some lengths from x. */
  public double[] slopeGains(double[] x, double[] direction, double[] lengths) {
    double[] start = scores(x);
    double[] change = products(direction);
    double[] gains = new double[lengths.length];
    int outputs = outputs();
    double[] before = new double[outputs];
    double[] after = new double[outputs];
    for (int j = 0; j < rows(); j++) {
      System.arraycopy(start, j * outputs, before, 0, outputs);
      loss.evaluate(before, 1, targets, weights, j);
      for (int t = 0; t < lengths.length; t++) {
        for (int k = 0; k < outputs; k++) {
          after[k] = start[j * outputs + k] + lengths[t] * change[j * outputs + k];
        }
        loss.evaluate(after, 1, targets, weights, j);
        for (int k = 0; k < outputs; k++) {
          gains[t] += factor * (after[k] - before[k]) * change[j * outputs + k];
        }
      }
    }
    work.accept(rows());
    return gains;
  }

  /** All rows' scores at x, each row's after the map. */
  public double[] mapScores(double[] x, ScoreMap map) {
    double[] all = new double[Math.multiplyExact(rows(), outputs())];
    scan(
        x,
        (firstRow, rows, scores) -> {
          for (int j = 0; j < rows; j++) {
            map.apply(scores, j * outputs(), targets[firstRow + j]);
          }
          System.arraycopy(scores, 0, all, firstRow * outputs(), rows * outputs());
          return 0;
        },
        null);
    return all;
  }

  /**
   * Writes weight·loss′ of one row at x, one number per output, without the {@link #factor}. The
   * row's gradient is that times the row: see {@link Design#addRow}.
   */
  public void rowSlopes(int row, double[] x, double[] slopes) {
    design.rowScores(row, x, slopes);
    toSlopes(row, slopes);
    work.accept(1);
  }

  /** Replaces one row's products with weight·loss′ there. */
  public void toSlopes(int row, double[] products) {
    addOffsets(row, 1, products);
    loss.evaluate(products, 1, targets, weights, row);
  }

  /** Replaces one row's products with loss″ there, without the row's weight. */
  public void toCurvatures(int row, double[] products) {
    addOffsets(row, 1, products);
    loss.curvatures(products, 0, targets[row]);
  }

  private void addOffsets(int firstRow, int rows, double[] products) {
    if (offsets.length > 0) {
      Kernels.axpy(1, offsets, firstRow * outputs(), products, 0, rows * outputs());
    }
  }

  private double pass(double[] x, Design.RowFunction function, double[] out) {
    double sum = scan(x, function, out);
    Kernels.scale(factor, out);
    work.accept(rows());
    return factor * sum;
  }

  private double scan(double[] x, Design.RowFunction function, double @Nullable [] out) {
    if (offsets.length == 0) {
      return design.pass(x, function, out);
    }
    return design.pass(
        x,
        (firstRow, rows, scores) -> {
          addOffsets(firstRow, rows, scores);
          return function.apply(firstRow, rows, scores);
        },
        out);
  }

  private void weigh(int firstRow, int rows, double[] scores) {
    int outputs = outputs();
    for (int j = 0; j < rows; j++) {
      for (int k = 0; k < outputs; k++) {
        scores[j * outputs + k] *= weights[firstRow + j];
      }
    }
  }

  private int outputs() {
    return design.layout().outputs();
  }
}
