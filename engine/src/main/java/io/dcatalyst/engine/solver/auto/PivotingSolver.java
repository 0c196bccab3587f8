package io.dcatalyst.engine.solver.auto;

import io.dcatalyst.common.kernel.GrowingCholesky;
import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.common.kernel.RankOneUpdate;
import io.dcatalyst.common.problem.L1Box;
import io.dcatalyst.engine.curvature.Metric;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Minimizes the surrogate plus an l1 penalty and bounds exactly, however it is conditioned, where
 * it is small enough to write out: the primal active-set method, which frees or fixes one weight at
 * a time.
 */
final class PivotingSolver {
  static final int MOST_COORDINATES = 1024;

  private final double[][] matrix;
  private final List<double[]> means;
  private final double[] diagonal;
  private final L1Box box;
  private final GrowingCholesky factor;
  private final double[] p;

  /** Of the quadratic part, at p. */
  private final double[] gradient;

  /** The side of zero that each free weight is on. */
  private final double[] signs;

  /** The move on the present face. Beside a large mean, even a part that p rounds away counts. */
  private final double[] moved;

  private final boolean[] free;

  /** Weights that were freed only to turn back at once, which is rounding's doing. */
  private final boolean[] barred;

  /** Replaces c with argmin_p y·(p − c) + ‖p − c‖²_B/2 + r(p). */
  static void solve(Surrogate surrogate, L1Box box, double[] c, double[] y) {
    // Momentum may have carried c out of bounds.
    double[] back = new double[c.length];
    for (int i = 0; i < c.length; i++) {
      back[i] = box.clamp(i, c[i]) - c[i];
      c[i] = box.clamp(i, c[i]);
    }
    double[] gradient = surrogate.times(back);
    Kernels.axpy(1, y, gradient);
    new PivotingSolver(surrogate, box, c, gradient).pivot();
  }

  private PivotingSolver(Surrogate surrogate, L1Box box, double[] p, double[] gradient) {
    this.box = box;
    this.p = p;
    this.gradient = gradient;
    matrix = surrogate.toMatrix();
    means = surrogate.means();
    diagonal = surrogate.diagonal();
    factor = new GrowingCholesky(matrix);
    signs = new double[p.length];
    moved = new double[p.length];
    free = new boolean[p.length];
    barred = new boolean[p.length];
  }

  private void pivot() {
    for (int i = 0; i < p.length; i++) {
      if (box.isFree(i, p[i])) {
        release(i, Math.signum(p[i]));
      }
    }
    minimizeOnFace();
    for (int pivots = 0; pivots < 20 + 5 * p.length; pivots++) {
      int entering = mostPushed();
      if (entering < 0) {
        return;
      }
      double before = p[entering];
      release(entering, before != 0 ? Math.signum(before) : -Math.signum(gradient[entering]));
      minimizeOnFace();
      barred[entering] = p[entering] == before;
    }
  }

  private void release(int i, double sign) {
    free[i] = true;
    signs[i] = sign;
    factor.append(i);
  }

  private int mostPushed() {
    int best = -1;
    double bestGain = 0;
    for (int i = 0; i < p.length; i++) {
      if (!free[i] && !barred[i]) {
        double step = 1 / diagonal[i];
        double move = box.proxAt(i, p[i] - step * gradient[i], step) - p[i];
        boolean real = Math.abs(move) > 1e-11 * step * box.l1At(i);
        if (real && move * move / step > bestGain) {
          best = i;
          bestGain = move * move / step;
        }
      }
    }
    return best;
  }

  /** Newton steps, each of which but the last stops where a weight meets an edge, and fixes it. */
  private void minimizeOnFace() {
    double[] start = p.clone();
    Arrays.fill(moved, 0);
    double[] push = new double[factor.size()];
    for (int f = 0; f < push.length; f++) {
      int i = factor.member(f);
      push[f] = -gradient[i] - signs[i] * box.l1At(i);
    }
    for (int blocked = advance(push); blocked >= 0; blocked = advance(push)) {
      free[factor.member(blocked)] = false;
      System.arraycopy(push, blocked + 1, push, blocked, factor.size() - blocked - 1);
      factor.remove(blocked);
    }
    for (int i = 0; i < p.length; i++) {
      if (p[i] != start[i]) {
        Kernels.axpy(p[i] - start[i], matrix[i], gradient);
      }
    }
    for (double[] mean : means) {
      Kernels.axpy(Kernels.dot(mean, moved), mean, gradient);
    }
  }

  private double[] solveOnFace(double[] push) {
    int[] face = IntStream.range(0, factor.size()).map(factor::member).toArray();
    double[] direction = Arrays.copyOf(push, face.length);
    RankOneUpdate.of(
            b -> Kernels.copy(factor.solve(b), b),
            means.stream().map(mean -> Metric.gather(mean, face)).toList())
        .accept(direction);
    return direction;
  }

  /** Returns the position of the weight that cut the step short, or −1. */
  private int advance(double[] push) {
    double[] direction = solveOnFace(push);
    double length = 1;
    int blocked = -1;
    for (int f = 0; f < direction.length; f++) {
      int i = factor.member(f);
      double room = (box.edge(i, signs[i], direction[f]) - p[i]) / direction[f];
      if (direction[f] != 0 && room < length) {
        length = Math.max(0, room);
        blocked = f;
      }
    }
    for (int f = 0; f < direction.length; f++) {
      int i = factor.member(f);
      p[i] =
          f == blocked
              ? box.edge(i, signs[i], direction[f])
              : box.clamp(i, p[i] + length * direction[f]);
      moved[i] += length * direction[f];
      push[f] *= 1 - length;
    }
    return blocked;
  }
}
