package io.dcatalyst.engine.curvature;

import io.dcatalyst.common.kernel.Cholesky;
import io.dcatalyst.common.kernel.Kernels;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Splits a Hessian into C + Σ m·mᵀ, where each m is a mean row, weighted by one output's curvature,
 * and C is the Hessian about those means. With offsets the second part can be 10²⁰ times the first,
 * so they are never added.
 *
 * <p>The agents sum the Hessian G of rows less their offsets, bordered by a column of ones for each
 * output. Eliminating that border from G leaves C.
 */
public final class MeanRows {
  /** The share of a diagonal entry of G that outweighs the rounding errors in C. */
  private static final double ROUNDING = 1e-14;

  /** A column that varies by less than this share of its mean only shows how it was rounded. */
  private static final double CONSTANT = 1e-12;

  private final double[] offsets;

  /** For each output, G's column for its ones: first the weights' entries, then the ones'. */
  private final List<double[]> border;

  private final List<double[]> eliminated = new ArrayList<>();
  private final List<double[]> means = new ArrayList<>();

  MeanRows(double[] offsets, List<double[]> border) {
    this.offsets = offsets;
    this.border = border;
  }

  /** This agent's part, to be summed in place before {@link #eliminate}. */
  public List<double[]> border() {
    return border;
  }

  /** Returns the vectors m. */
  public List<double[]> eliminate() {
    int outputs = border.size();
    int dimension = offsets.length * outputs;
    double[] before =
        IntStream.range(0, outputs).mapToDouble(k -> border.get(k)[dimension + k]).toArray();
    for (int k = 0; k < outputs; k++) {
      double[] column = border.get(k);
      // The last class of a multinomial loss repeats the others.
      if (column[dimension + k] > Math.max(1e-200, 1e-12 * before[k])) {
        Kernels.scale(1 / Math.sqrt(column[dimension + k]), column);
        for (int later = k + 1; later < outputs; later++) {
          Kernels.axpy(-column[dimension + later], column, border.get(later));
        }
        eliminated.add(column);
        means.add(
            IntStream.range(0, dimension)
                .mapToDouble(
                    i -> column[i] + offsets[i / outputs] * column[dimension + i % outputs])
                .toArray());
      }
    }
    return means;
  }

  /** C's diagonal entry, from G's. */
  public double centred(double entry, int i) {
    double centred = entry;
    double least = means.isEmpty() ? 0 : ROUNDING * entry;
    for (int k = 0; k < means.size(); k++) {
      centred -= eliminated.get(k)[i] * eliminated.get(k)[i];
      least += (CONSTANT * means.get(k)[i]) * (CONSTANT * means.get(k)[i]);
    }
    return Math.max(0, centred) + least;
  }

  /** Turns a block of G into that of C. */
  public void centre(Metric.Block block) {
    int[] coordinates = block.coordinates();
    for (double[] column : eliminated) {
      double[] part = Metric.gather(column, coordinates);
      for (int i = 0; i < part.length; i++) {
        for (int j = 0, at = Cholesky.rowStart(i); part[i] != 0 && j < i; j++) {
          block.packed()[at + j] -= part[i] * part[j];
        }
      }
    }
    for (int i = 0; i < coordinates.length; i++) {
      int at = Cholesky.rowStart(i) + i;
      block.packed()[at] = centred(block.packed()[at], coordinates[i]);
    }
  }
}
