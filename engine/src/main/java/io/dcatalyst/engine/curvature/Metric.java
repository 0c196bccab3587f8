package io.dcatalyst.engine.curvature;

import io.dcatalyst.common.kernel.Cholesky;
import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.common.kernel.RankOneUpdate;
import io.dcatalyst.common.problem.MultinomialLoss;
import io.dcatalyst.common.problem.Problem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A positive definite matrix: a diagonal, replaced by dense blocks on some sets of coordinates,
 * plus the outer products of some means, which {@link MeanRows} has kept apart.
 */
public final class Metric {
  private final double[] diagonal;
  private final List<Block> blocks;
  private final List<double[]> means;
  private final int centredGroup;
  private final boolean reproducible;
  private @Nullable Consumer<double[]> solver;

  /** A dense block: its coordinates, ascending, and its packed lower triangle. */
  public record Block(int[] coordinates, double[] packed) {}

  /**
   * If {@code centredGroup} is above 1, {@link #solve} works among the vectors in which each run of
   * that many coordinates sums to zero.
   */
  public Metric(double[] diagonal, List<Block> blocks, List<double[]> means, int centredGroup) {
    this(diagonal, blocks, means, centredGroup, false);
  }

  private Metric(
      double[] diagonal,
      List<Block> blocks,
      List<double[]> means,
      int centredGroup,
      boolean reproducible) {
    this.diagonal = diagonal;
    this.blocks = blocks;
    this.means = means;
    this.centredGroup = centredGroup;
    this.reproducible = reproducible;
  }

  /**
   * Adding one number to all classes' weights leaves a multinomial loss as it is, so under l2 alone
   * a feature's best weights sum to zero. Staying there removes the flattest directions.
   */
  public static int centredGroup(Problem problem) {
    boolean free = problem.data().loss() instanceof MultinomialLoss && problem.penalty().isZero();
    return free ? problem.layout().outputs() : 1;
  }

  /** The same matrix, whose solutions have the same bits on every machine. */
  public Metric reproducible() {
    return new Metric(diagonal, blocks, means, centredGroup, true);
  }

  public static int[] range(int n) {
    return IntStream.range(0, n).toArray();
  }

  public static double[] gather(double[] v, int[] coordinates) {
    double[] part = new double[coordinates.length];
    for (int i = 0; i < part.length; i++) {
      part[i] = v[coordinates[i]];
    }
    return part;
  }

  public static void scatter(double[] part, int[] coordinates, double[] v) {
    for (int i = 0; i < part.length; i++) {
      v[coordinates[i]] = part[i];
    }
  }

  public static void centre(double[] v, int group) {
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

  /** Without the means. */
  public double[] diagonal() {
    return diagonal;
  }

  public List<Block> blocks() {
    return blocks;
  }

  public List<double[]> means() {
    return means;
  }

  /** With the means. */
  public double diagonalAt(int i) {
    double sum = diagonal[i];
    for (double[] mean : means) {
      sum += mean[i] * mean[i];
    }
    return sum;
  }

  /** Replaces v with the inverse times v. */
  public void solve(double[] v) {
    if (solver == null) {
      List<Cholesky> factors = blocks.stream().map(this::factor).toList();
      solver = RankOneUpdate.of(b -> solveWithoutMeans(factors, b), means);
    }
    centre(v, centredGroup);
    solver.accept(v);
    centre(v, centredGroup);
  }

  private Cholesky factor(Block block) {
    int n = block.coordinates.length;
    return reproducible ? Cholesky.reproducible(block.packed, n) : new Cholesky(block.packed, n);
  }

  private void solveWithoutMeans(List<Cholesky> factors, double[] v) {
    List<double[]> parts = blocks.stream().map(block -> gather(v, block.coordinates)).toList();
    for (int i = 0; i < v.length; i++) {
      v[i] /= diagonal[i];
    }
    for (int b = 0; b < blocks.size(); b++) {
      factors.get(b).solve(parts.get(b));
      scatter(parts.get(b), blocks.get(b).coordinates, v);
    }
  }

  public double[] times(double[] v) {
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
    means.forEach(mean -> Kernels.axpy(Kernels.dot(mean, v), mean, product));
    return product;
  }

  /** The rows and columns of some coordinates, which are ascending. */
  public Metric restrictedTo(int[] kept) {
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
    List<double[]> keptMeans = means.stream().map(mean -> gather(mean, kept)).toList();
    return new Metric(gather(diagonal, kept), restricted, keptMeans, 1, reproducible);
  }

  /** Multiplies, in place, by about the inverse of {@link #restrictedTo} some coordinates. */
  public Consumer<double[]> solverOn(int[] kept) {
    long members = 0;
    long lost = 0;
    for (Block block : blocks) {
      members += block.coordinates.length;
      lost += IntStream.of(block.coordinates).filter(i -> Arrays.binarySearch(kept, i) < 0).count();
    }
    if (10 * lost >= members || !means.isEmpty()) {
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
