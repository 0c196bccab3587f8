package io.dcatalyst.engine.solver.splitting;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.common.problem.CurvatureFloor;
import io.dcatalyst.common.problem.DataTerm;
import io.dcatalyst.common.shard.RowSweeps;
import io.dcatalyst.engine.host.Memory;
import java.util.Arrays;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.DoubleBinaryOperator;

/**
 * An agent's local problem, min f(x) − y·x + Σ ρ_j (x_j − z_j)²/2, by dual coordinate ascent. With
 * a dual variable θ for each row, x = z + (y − Aᵀθ)/ρ.
 */
final class DualAscent implements RowSweeps.RowStep {
  /** Sweeps end when one moves x by less than this share of x − z. */
  private static final double ACCURACY = 0.2;

  /** A row whose step was less than this share of the mean, in squares, sits the next sweep out. */
  private static final double SETTLED = 0.01;

  private static final int FEWEST_SWEEPS = 2;
  private static final int MOST_SWEEPS = 24;

  /** Keeps a row from looking flat where the loss is linear, or just past a hinge. */
  private static final CurvatureFloor FLOOR = new CurvatureFloor(0.5, 0.01);

  private static final int TILE = 256;

  private final DataTerm data;
  private final int outputs;
  private final RowSweeps model;
  private final DualStep step;

  /** The t of {@link DualStep}. */
  private final double[] scores;

  /** θ without the rows' weights: loss′(t) after a sweep, and anything before one. */
  private final double[] duals;

  private final double[] b;
  private double[] norms = new double[0];

  /** Σ ρ·Δx² over the steps of the present sweep. */
  private double moved;

  private int visits;

  // Extrapolation takes a solve for a smooth function of its input, and any change in the order or
  // the number of sweeps is noise to it. So the order stays, and the number only rises.
  private final Memory.Cell order;
  private final Memory.Cell planned;

  /** Each row's latest part of {@link #moved}; negative for a row that is left out. */
  private final double[] lastMoves;

  private double settled;

  /** The rows' scores at z. */
  private final double[] atCentre;

  private final double[] scratch;

  /** {@code data} is this agent's part of the mean loss. A warm start has the duals of its x. */
  DualAscent(DataTerm data, double[] start, boolean warm, Memory memory) {
    this.data = data;
    outputs = data.design().layout().outputs();
    model = data.design().sweeps();
    b = new double[outputs];
    scores = memory.once("scores", () -> data.scores(start));
    order = memory.cell("order", 0);
    planned = memory.cell("sweeps", FEWEST_SWEEPS);
    lastMoves = new double[data.rows()];
    atCentre = new double[scores.length];
    scratch = new double[scores.length];
    step = DualStep.of(data.loss(), scores, data.targets(), memory);
    duals = memory.once("duals", () -> warm ? slopes() : new double[scores.length]);
  }

  private double[] slopes() {
    double[] slopes = scores.clone();
    double[] ones = new double[data.rows()];
    Arrays.fill(ones, 1);
    data.loss().evaluate(slopes, data.rows(), data.targets(), ones, 0);
    return slopes;
  }

  /** Read-only. */
  double[] scores() {
    return scores;
  }

  /** May be changed between two solves, since it only says where the next one starts. */
  double[] duals() {
    return duals;
  }

  /** For each column, the diagonal of the Hessian at t, as a mean over the outputs. */
  double[] curvatures() {
    return model.columnSquares(rowCurvatures());
  }

  /** What is left of {@link #curvatures} when each row's other weights may give way against ρ. */
  double[] netCurvatures() {
    double[] byRow = rowCurvatures();
    Arrays.setAll(byRow, row -> byRow[row] / (1 + byRow[row] * norms[row]));
    return model.columnSquares(byRow);
  }

  /** Each row's weight in the Hessian at t, as a mean over the outputs. */
  private double[] rowCurvatures() {
    return rowCurvatures((mean, curvature) -> mean + curvature / outputs);
  }

  /** Each row's largest weight in any output's Hessian at t. */
  double[] steepestCurvatures() {
    return rowCurvatures(Math::max);
  }

  private double[] rowCurvatures(DoubleBinaryOperator overOutputs) {
    double[] byRow = new double[data.rows()];
    for (int row = 0; row < byRow.length; row++) {
      System.arraycopy(scores, row * outputs, b, 0, outputs);
      data.loss().curvatures(b, 0, data.targets()[row], FLOOR);
      double weight = data.factor() * data.weights()[row];
      for (double curvature : b) {
        byRow[row] = overOutputs.applyAsDouble(byRow[row], weight * curvature);
      }
    }
    return byRow;
  }

  /** Σ|loss′| over Σ loss″ at t: about how far the scores have to move. */
  double reach() {
    double[] slopes = slopes();
    double[] curvatures = scores.clone();
    for (int row = 0; row < data.rows(); row++) {
      data.loss().curvatures(curvatures, row * outputs, data.targets()[row], FLOOR);
    }
    return Arrays.stream(slopes).map(Math::abs).sum() / Arrays.stream(curvatures).sum();
  }

  /** {@code rho} is the same for all outputs of a column. */
  void setCoupling(double[] rho) {
    double[] steps = new double[rho.length / outputs];
    for (int column = 0; column < steps.length; column++) {
      steps[column] = 1 / rho[column * outputs];
    }
    norms = model.setSteps(steps);
  }

  /** Draws another order of the rows, and lets the accuracy decide the sweeps anew. */
  void replan(long seed) {
    order.set(new SplittableRandom(seed).nextInt());
    planned.set(FEWEST_SWEEPS);
  }

  /** Returns f(z), and makes z the centre of the next solve. */
  double centreAt(double[] z) {
    model.setModel(z);
    model.products(atCentre);
    if (data.offsets().length > 0) {
      Kernels.axpy(1, data.offsets(), atCentre);
    }
    data.work().accept(data.rows());
    double loss = 0;
    double[] tile = new double[TILE * outputs];
    for (int first = 0; first < data.rows(); first += TILE) {
      loss += slopesOfTile(atCentre, first, tile);
    }
    return data.factor() * loss;
  }

  /** Writes the weighted slopes of some rows, and returns their loss. */
  private double slopesOfTile(double[] from, int first, double[] tile) {
    int rows = Math.min(TILE, data.rows() - first);
    System.arraycopy(from, first * outputs, tile, 0, rows * outputs);
    return data.loss().evaluate(tile, rows, data.targets(), data.weights(), first);
  }

  /** Replaces y/ρ with x − z, and returns the number of sweeps. */
  int solve(double[] move) {
    Random random = new Random(order.count());
    for (int row = 0, i = 0; row < data.rows(); row++) {
      for (int end = i + outputs; i < end; i++) {
        scratch[i] = -data.factor() * data.weights()[row] * duals[i];
      }
    }
    model.setModel(move);
    model.move(scratch);
    Arrays.setAll(lastMoves, row -> data.weights()[row] == 0 ? -1 : 0);
    settled = 0;
    int sweeps = 0;
    do {
      moved = 0;
      visits = 0;
      model.sweep(random, this);
      data.work().accept(visits);
      settled = SETTLED * moved / data.rows();
    } while (++sweeps < planned.count()
        || (sweeps < MOST_SWEEPS && moved > ACCURACY * ACCURACY * model.squaredNorm()));
    planned.set(sweeps);
    model.getModel(move);
    return sweeps;
  }

  @Override
  public boolean wants(int row) {
    return lastMoves[row] >= settled;
  }

  @Override
  public boolean apply(int row, double[] products) {
    double weight = data.factor() * data.weights()[row];
    double q = weight * norms[row];
    int at = row * outputs;
    for (int k = 0; k < outputs; k++) {
      b[k] = atCentre[at + k] + products[k] + q * duals[at + k];
    }
    step.solve(row, q, b);
    double squares = 0;
    for (int k = 0; k < outputs; k++) {
      products[k] = weight * (duals[at + k] - b[k]);
      squares += products[k] * products[k];
      duals[at + k] = b[k];
    }
    lastMoves[row] = norms[row] * squares;
    moved += lastMoves[row];
    visits++;
    return squares > 0;
  }

  /** −f*(θ) for θ = loss′(t): the loss's tangent at t, taken at x = 0. */
  double dualValue() {
    double[] tile = new double[TILE * outputs];
    double[] offsets = data.offsets();
    double sum = 0;
    for (int first = 0; first < data.rows(); first += TILE) {
      int rows = Math.min(TILE, data.rows() - first);
      int at = first * outputs;
      double tangent = slopesOfTile(scores, first, tile);
      tangent -= Kernels.dot(tile, 0, scores, at, rows * outputs);
      sum +=
          tangent + (offsets.length == 0 ? 0 : Kernels.dot(tile, 0, offsets, at, rows * outputs));
    }
    return data.factor() * sum;
  }
}
