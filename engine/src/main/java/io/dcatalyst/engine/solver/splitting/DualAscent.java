package io.dcatalyst.engine.solver.splitting;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.common.problem.CurvatureFloor;
import io.dcatalyst.common.problem.DataTerm;
import io.dcatalyst.common.shard.RowSweeps;
import io.dcatalyst.engine.host.Memory;
import java.util.Arrays;
import java.util.Random;

/**
 * An agent's local problem, min f(x) − y·x + Σ ρ_j (x_j − z_j)²/2, by dual coordinate ascent. With
 * a dual variable θ for each row, x = z + (y − Aᵀθ)/ρ.
 */
final class DualAscent implements RowSweeps.RowStep {
  /** Sweeps end when one moves x by less than this share of x − z. */
  private static final double ACCURACY = 0.1;

  static final int MOST_SWEEPS = 24;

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

  /** {@code data} is this agent's part of the mean loss. A warm start has the duals of its x. */
  DualAscent(DataTerm data, double[] start, boolean warm, Memory memory) {
    this.data = data;
    outputs = data.design().layout().outputs();
    model = data.design().sweeps();
    b = new double[outputs];
    scores = memory.once("scores", () -> data.scores(start));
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
    double[] byRow = new double[data.rows()];
    for (int row = 0; row < byRow.length; row++) {
      System.arraycopy(scores, row * outputs, b, 0, outputs);
      data.loss().curvatures(b, 0, data.targets()[row], FLOOR);
      for (double curvature : b) {
        byRow[row] += data.factor() * data.weights()[row] * curvature / outputs;
      }
    }
    return model.columnSquares(byRow);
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

  /** One pass for two things: returns f(z), and writes Aᵀθ. */
  double evaluate(double[] z, double[] gradient) {
    double[] weights = data.weights();
    double[] offsets = data.offsets();
    double loss =
        data.design()
            .pass(
                z,
                (first, rows, tile) -> {
                  if (offsets.length > 0) {
                    Kernels.axpy(1, offsets, first * outputs, tile, 0, rows * outputs);
                  }
                  double sum = data.loss().evaluate(tile, rows, data.targets(), weights, first);
                  for (int j = 0, i = 0; j < rows; j++) {
                    for (int end = i + outputs; i < end; i++) {
                      tile[i] = data.factor() * weights[first + j] * duals[first * outputs + i];
                    }
                  }
                  return sum;
                },
                gradient);
    data.work().accept(data.rows());
    return data.factor() * loss;
  }

  /** Improves x in place, from where the present duals put it. Returns the number of sweeps. */
  int solve(double[] x, double[] z, double[] rho, Random random) {
    model.setModel(x);
    double distance = Double.POSITIVE_INFINITY;
    for (int sweeps = 1; ; sweeps++) {
      moved = 0;
      model.sweep(random, this);
      data.work().accept(data.rows());
      // The distance changes little from sweep to sweep, so an old one tells when to look again.
      if (sweeps == MOST_SWEEPS || !(moved > ACCURACY * ACCURACY * distance)) {
        model.getModel(x);
        distance = squaredDistance(x, z, rho);
        if (sweeps == MOST_SWEEPS || !(moved > ACCURACY * ACCURACY * distance)) {
          return sweeps;
        }
      }
    }
  }

  private static double squaredDistance(double[] x, double[] z, double[] rho) {
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += rho[i] * (x[i] - z[i]) * (x[i] - z[i]);
    }
    return sum;
  }

  @Override
  public boolean wants(int row) {
    return data.weights()[row] != 0;
  }

  @Override
  public boolean apply(int row, double[] products) {
    double weight = data.factor() * data.weights()[row];
    double q = weight * norms[row];
    double[] offsets = data.offsets();
    int at = row * outputs;
    for (int k = 0; k < outputs; k++) {
      b[k] = products[k] + q * duals[at + k] + (offsets.length == 0 ? 0 : offsets[at + k]);
    }
    step.solve(row, q, b);
    double squares = 0;
    for (int k = 0; k < outputs; k++) {
      products[k] = weight * (duals[at + k] - b[k]);
      squares += products[k] * products[k];
      duals[at + k] = b[k];
    }
    moved += norms[row] * squares;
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
      System.arraycopy(scores, at, tile, 0, rows * outputs);
      double tangent = data.loss().evaluate(tile, rows, data.targets(), data.weights(), first);
      tangent -= Kernels.dot(tile, 0, scores, at, rows * outputs);
      sum +=
          tangent + (offsets.length == 0 ? 0 : Kernels.dot(tile, 0, offsets, at, rows * outputs));
    }
    return data.factor() * sum;
  }
}
