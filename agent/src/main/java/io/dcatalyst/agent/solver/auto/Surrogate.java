package io.dcatalyst.agent.solver.auto;

import io.dcatalyst.common.kernel.Kernels;
import java.util.ArrayList;
import java.util.List;

/**
 * The matrix B on some coordinates, written out for the solvers that a penalty needs: a multiple of
 * the metric, plus and minus one outer product for each BFGS update.
 */
final class Surrogate {
  /** An update that cancels more of the metric's curvature than this cannot be trusted. */
  private static final double CANCELLED = 1e-10;

  private final Metric metric;
  private final double scale;
  private final List<double[]> raising = new ArrayList<>();
  private final List<double[]> lowering = new ArrayList<>();

  /** The pairs' steps must be zero outside the coordinates. */
  Surrogate(Metric whole, List<Secants.Pair> pairs, int[] coordinates, double weight) {
    metric = whole.restrictedTo(coordinates);
    double fit = 1;
    if (!pairs.isEmpty()) {
      Secants.Pair newest = pairs.get(pairs.size() - 1);
      double[] s = Metric.gather(newest.s(), coordinates);
      double ss = Kernels.dot(s, metric.times(s));
      fit = ss > 0 ? newest.st() / ss : 1;
    }
    scale = weight * fit;
    for (Secants.Pair pair : pairs) {
      double[] s = Metric.gather(pair.s(), coordinates);
      double[] image = metric.times(s);
      Kernels.scale(scale, image);
      double before = Kernels.dot(s, image);
      addUpdates(s, image);
      double curvature = Kernels.dot(s, image);
      if (curvature > CANCELLED * before && before > 0) {
        double[] t = Metric.gather(pair.t(), coordinates);
        Kernels.scale(Math.sqrt(weight / pair.st()), t);
        Kernels.scale(1 / Math.sqrt(curvature), image);
        raising.add(t);
        lowering.add(image);
      }
    }
  }

  Metric metric() {
    return metric;
  }

  int size() {
    return metric.diagonal().length;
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

  /** About how many multiplications {@link #times} takes. */
  long productCost() {
    return metric.productCost() + 4L * raising.size() * size();
  }
}
