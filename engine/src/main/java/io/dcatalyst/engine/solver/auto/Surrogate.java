package io.dcatalyst.engine.solver.auto;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.engine.curvature.Metric;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The matrix B itself, for the solvers that a penalty needs: a multiple of the metric, plus and
 * minus one outer product for each BFGS update.
 */
final class Surrogate {
  /** An update that cancels more of the metric's curvature than this cannot be trusted. */
  private static final double CANCELLED = 1e-10;

  private final Metric metric;
  private final double scale;
  private final List<double[]> raising = new ArrayList<>();
  private final List<double[]> lowering = new ArrayList<>();

  /** B times a weight. */
  Surrogate(Metric metric, List<Secants.Pair> pairs, double weight) {
    this.metric = metric;
    scale = pairs.isEmpty() ? weight : weight * fit(metric, pairs.get(pairs.size() - 1));
    for (Secants.Pair pair : pairs) {
      double[] image = metric.times(pair.s());
      Kernels.scale(scale, image);
      double before = Kernels.dot(pair.s(), image);
      addUpdates(pair.s(), image);
      double curvature = Kernels.dot(pair.s(), image);
      if (before > 0 && curvature > CANCELLED * before) {
        double[] t = pair.t().clone();
        Kernels.scale(Math.sqrt(weight / pair.st()), t);
        Kernels.scale(1 / Math.sqrt(curvature), image);
        raising.add(t);
        lowering.add(image);
      }
    }
  }

  /** The multiple of the metric that has the right curvature along a step. */
  private static double fit(Metric metric, Secants.Pair pair) {
    double ss = Kernels.dot(pair.s(), metric.times(pair.s()));
    return ss > 0 ? pair.st() / ss : 1;
  }

  double[] times(double[] v) {
    double[] product = metric.times(v);
    Kernels.scale(scale, product);
    addUpdates(v, product);
    return product;
  }

  private void addUpdates(double[] v, double[] product) {
    for (int k = 0; k < raising.size(); k++) {
      Kernels.axpy(Kernels.dot(raising.get(k), v), raising.get(k), product);
      Kernels.axpy(-Kernels.dot(lowering.get(k), v), lowering.get(k), product);
    }
  }

  double[] diagonal() {
    double[] diagonal = centredDiagonal();
    means().forEach(mean -> Arrays.setAll(diagonal, i -> diagonal[i] + mean[i] * mean[i]));
    return diagonal;
  }

  /** B is {@link #toMatrix} plus their outer products. */
  List<double[]> means() {
    return metric.means().stream()
        .map(mean -> Arrays.stream(mean).map(m -> Math.sqrt(scale) * m).toArray())
        .toList();
  }

  private double[] centredDiagonal() {
    double[] diagonal = metric.diagonal().clone();
    for (int i = 0; i < diagonal.length; i++) {
      double plain = scale * diagonal[i];
      double updated = plain;
      for (int k = 0; k < raising.size(); k++) {
        updated += raising.get(k)[i] * raising.get(k)[i] - lowering.get(k)[i] * lowering.get(k)[i];
      }
      diagonal[i] = Math.max(updated, CANCELLED * plain);
    }
    return diagonal;
  }

  double[][] toMatrix() {
    double[] diagonal = centredDiagonal();
    double[][] matrix = new double[diagonal.length][diagonal.length];
    for (Metric.Block block : metric.blocks()) {
      int[] coordinates = block.coordinates();
      for (int i = 0, at = 0; i < coordinates.length; i++) {
        for (int j = 0; j <= i; j++, at++) {
          matrix[coordinates[i]][coordinates[j]] = scale * block.packed()[at];
          matrix[coordinates[j]][coordinates[i]] = scale * block.packed()[at];
        }
      }
    }
    for (int i = 0; i < matrix.length; i++) {
      for (int k = 0; k < raising.size(); k++) {
        Kernels.axpy(raising.get(k)[i], raising.get(k), matrix[i]);
        Kernels.axpy(-lowering.get(k)[i], lowering.get(k), matrix[i]);
      }
      matrix[i][i] = diagonal[i];
    }
    return matrix;
  }

  /** About how many multiplications {@link #times} takes. */
  long productCost() {
    long dense = metric.blocks().stream().mapToLong(block -> 2L * block.packed().length).sum();
    return dense + (1L + 4L * raising.size()) * metric.diagonal().length;
  }
}
