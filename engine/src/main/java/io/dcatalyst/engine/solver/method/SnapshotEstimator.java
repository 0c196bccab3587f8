package io.dcatalyst.engine.solver.method;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.common.problem.DataTerm;
import io.dcatalyst.engine.solver.constants.Curvature;

/**
 * Loopless SVRG's estimate of ∇f_i: the full gradient at a snapshot, corrected by a batch of rows
 * that are drawn in proportion to their smoothness L_ij.
 */
public final class SnapshotEstimator {
  private final LocalProblem f;
  private final DataTerm data;
  private final int batch;
  private final RowSampler sampler;
  private final RandomStream draws;
  private final double[] snapshot;
  private final double[] snapshotGradient;
  private final double[] slopes;
  private final double[] snapshotSlopes;

  public SnapshotEstimator(LocalProblem f, int batch) {
    this.f = f;
    this.batch = batch;
    data = f.data();
    Curvature curvature = f.curvature();
    int n = data.rows();
    sampler = new RowSampler(n, j -> n * curvature.ofRow(j) + curvature.ofPenalties() + f.delta());
    draws = f.ownDraws();
    snapshot = f.point("snapshot");
    snapshotGradient = f.firstGradient("snapshot-gradient");
    slopes = new double[data.design().layout().outputs()];
    snapshotSlopes = new double[slopes.length];
  }

  public double[] snapshot() {
    return snapshot;
  }

  /** Live, so that a warm start can shift it. */
  public double[] snapshotGradient() {
    return snapshotGradient;
  }

  public void estimate(double[] x, double[] out) {
    Kernels.copy(snapshotGradient, out);
    if (sampler.isEmpty()) {
      f.addPenaltyDifference(1, x, snapshot, out);
      return;
    }
    double penaltyWeight = 0;
    for (int drawn = 0; drawn < batch; drawn++) {
      int j = sampler.draw(draws);
      double weight = 1 / (batch * sampler.probability(j));
      data.rowSlopes(j, x, slopes);
      data.rowSlopes(j, snapshot, snapshotSlopes);
      Kernels.combine(1, slopes, -1, snapshotSlopes, slopes);
      Kernels.scale(weight * data.factor(), slopes);
      data.design().addRow(j, slopes, out);
      penaltyWeight += weight / data.rows();
    }
    f.addPenaltyDifference(penaltyWeight, x, snapshot, out);
  }

  /** With probability b/n_i, makes x the snapshot. */
  public void maybeRefresh(double[] x) {
    if (draws.coin((double) batch / data.rows())) {
      Kernels.copy(x, snapshot);
      f.gradient(snapshot, snapshotGradient);
    }
  }
}
