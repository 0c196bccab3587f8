package io.dcatalyst.engine.solver.auto;

import io.dcatalyst.common.kernel.Cholesky;
import io.dcatalyst.common.kernel.Kernels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A positive definite matrix: a diagonal, replaced by dense blocks on some sets of coordinates. */
final class Metric {
  private final double[] diagonal;
  private final List<Block> blocks;
  private final int centredGroup;

  /** A dense block: its coordinates, ascending, and its packed lower triangle. */
  static final class Block {
    final int[] coordinates;
    final double[] packed;
    private @Nullable Cholesky factor;

    Block(int[] coordinates, double[] packed) {
      this.coordinates = coordinates;
      this.packed = packed;
    }

    Cholesky factor() {
      if (factor == null) {
        factor = new Cholesky(packed, coordinates.length);
      }
      return factor;
    }
  }

  /**
   * If {@code centredGroup} is above 1, {@link #solve} works among the vectors in which each run of
   * that many coordinates sums to zero.
   */
  Metric(double[] diagonal, List<Block> blocks, int centredGroup) {
    this.diagonal = diagonal;
    this.blocks = blocks;
    this.centredGroup = centredGroup;
  }

  static int[] range(int n) {
    return IntStream.range(0, n).toArray();
  }

  static double[] gather(double[] v, int[] coordinates) {
    double[] part = new double[coordinates.length];
    for (int i = 0; i < part.length; i++) {
      part[i] = v[coordinates[i]];
    }
    return part;
  }

  static void scatter(double[] part, int[] coordinates, double[] v) {
    for (int i = 0; i < part.length; i++) {
      v[coordinates[i]] = part[i];
    }
  }

  static void centre(double[] v, int group) {
    for (int at = 0; group > 1 && at < v.length; at += group) {
      double sum = 0;
      for (int i = at; i < at + group; i++) {
        sum += v[i];
      }
      for (int i = at; i < at + group; i++) {
        v[i] -= sum / group;
      }
    }
  }

  double[] diagonal() {
    return diagonal;
  }

  List<Block> blocks() {
    return blocks;
  }

  /** Replaces v with the inverse times v. */
  void solve(double[] v) {
    centre(v, centredGroup);
    List<double[]> parts = new ArrayList<>();
    for (Block block : blocks) {
      double[] part = gather(v, block.coordinates);
      block.factor().solve(part);
      parts.add(part);
    }
    for (int i = 0; i < v.length; i++) {
      v[i] /= diagonal[i];
    }
    for (int b = 0; b < blocks.size(); b++) {
      scatter(parts.get(b), blocks.get(b).coordinates, v);
    }
    centre(v, centredGroup);
  }

  double[] times(double[] v) {
    double[] product = new double[v.length];
    for (int i = 0; i < v.length; i++) {
      product[i] = diagonal[i] * v[i];
    }
    for (Block block : blocks) {
      double[] part = gather(v, block.coordinates);
      double[] image = new double[part.length];
      for (int i = 0; i < part.length; i++) {
        image[i] = Kernels.dot(block.packed, Cholesky.rowStart(i), part, 0, i + 1);
        Kernels.axpy(part[i], block.packed, Cholesky.rowStart(i), image, 0, i);
      }
      scatter(image, block.coordinates, product);
    }
    return product;
  }

  /** The rows and columns of some coordinates, which are ascending. */
  Metric restrictedTo(int[] kept) {
    if (kept.length == diagonal.length) {
      return this;
    }
    List<Block> restricted = new ArrayList<>();
    for (Block block : blocks) {
      int[] old =
          IntStream.range(0, block.coordinates.length)
              .filter(i -> Arrays.binarySearch(kept, block.coordinates[i]) >= 0)
              .toArray();
      double[] packed = new double[Cholesky.rowStart(old.length)];
      int at = 0;
      for (int i = 0; i < old.length; i++) {
        int start = Cholesky.rowStart(old[i]);
        for (int j = 0; j <= i; j++) {
          packed[at++] = block.packed[start + old[j]];
        }
      }
      int[] renumbered =
          Arrays.stream(old).map(i -> Arrays.binarySearch(kept, block.coordinates[i])).toArray();
      restricted.add(new Block(renumbered, packed));
    }
    return new Metric(gather(diagonal, kept), restricted, 1);
  }

  /** Multiplies, in place, by about the inverse of {@link #restrictedTo} some coordinates. */
  Consumer<double[]> solverOn(int[] kept) {
    long members = 0;
    long lost = 0;
    for (Block block : blocks) {
      members += block.coordinates.length;
      lost += IntStream.of(block.coordinates).filter(i -> Arrays.binarySearch(kept, i) < 0).count();
    }
    if (10 * lost >= members) {
      return restrictedTo(kept)::solve;
    }
    // With few coordinates gone, the inverse's own rows and columns do, and need no new factor.
    return part -> {
      double[] whole = new double[diagonal.length];
      scatter(part, kept, whole);
      solve(whole);
      Kernels.copy(gather(whole, kept), part);
    };
  }
}
