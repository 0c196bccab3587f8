package io.dcatalyst.agent.recovery;

import io.dcatalyst.common.data.RowBuffer;
import io.dcatalyst.common.shard.Shard;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Sites that differ enough for every set of them to have its own optimum, in closed form. */
final class RidgeSites {
  static final double L2 = 0.05;
  private static final int FEATURES = 5;

  /** A row is its features and then its target. */
  private final List<List<double[]>> sites = new ArrayList<>();

  /** Only site 0 has the last feature. */
  RidgeSites(int count, Random random) {
    for (int site = 0; site < count; site++) {
      List<double[]> rows = new ArrayList<>();
      for (int left = 6 + random.nextInt(6); left > 0; left--) {
        double[] row = new double[FEATURES + 1];
        for (int j = 0; j < (site == 0 ? FEATURES : FEATURES - 1); j++) {
          row[j] = random.nextGaussian();
        }
        row[FEATURES] = row[0] + site * row[1] + random.nextGaussian();
        rows.add(row);
      }
      sites.add(rows);
    }
  }

  Shard shard(int site) {
    Shard.Builder shard = Shard.builder();
    RowBuffer buffer = new RowBuffer(shard::add);
    for (double[] row : sites.get(site)) {
      for (int j = 0; j < FEATURES && row[j] != 0; j++) {
        buffer.addEntry(j + 1, row[j]);
      }
      buffer.endRow(row[FEATURES]);
    }
    buffer.flush();
    return shard.build();
  }

  int rows(int site) {
    return sites.get(site).size();
  }

  /** How far above the optimum of these sites' rows the weights are, relative to it. */
  double excess(double[] weights, List<Integer> members) {
    List<double[]> rows = members.stream().flatMap(site -> sites.get(site).stream()).toList();
    DMatrixRMaj normal = new DMatrixRMaj(FEATURES, FEATURES);
    DMatrixRMaj moments = new DMatrixRMaj(FEATURES, 1);
    for (double[] row : rows) {
      for (int i = 0; i < FEATURES; i++) {
        moments.add(i, 0, row[i] * row[FEATURES]);
        for (int j = 0; j < FEATURES; j++) {
          normal.add(i, j, row[i] * row[j] + (i == j ? L2 : 0));
        }
      }
    }
    DMatrixRMaj best = new DMatrixRMaj(FEATURES, 1);
    CommonOps_DDRM.solve(normal, moments, best);
    return objective(rows, Arrays.copyOf(weights, FEATURES)) / objective(rows, best.data) - 1;
  }

  private static double objective(List<double[]> rows, double[] w) {
    double sum = 0;
    for (double[] row : rows) {
      double error = -row[FEATURES];
      for (int j = 0; j < FEATURES; j++) {
        error += w[j] * row[j];
        sum += L2 * w[j] * w[j];
      }
      sum += error * error;
    }
    return sum / (2 * rows.size());
  }
}
