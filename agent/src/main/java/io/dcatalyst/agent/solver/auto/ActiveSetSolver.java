package io.dcatalyst.agent.solver.auto;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.common.problem.L1Box;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Minimizes the surrogate plus an l1 penalty and bounds. A scaled proximal gradient step chooses
 * which weights are free; Newton steps then move those, and drop the ones that reach zero or a
 * bound. Every move lowers the surrogate, so stopping early is safe.
 */
final class ActiveSetSolver {
  /** The multiplications that one solve may spend. Counted, not timed, to keep runs repeatable. */
  private static final double BUDGET = 2e8;

  private static final int MOST_FACES = 400;
  private static final int MOST_CG_ITERATIONS = 40;

  private final Surrogate surrogate;
  private final int[] coordinates;
  private final double[] diagonal;
  private final double[] l1;
  private final double[] lowest;
  private final double[] highest;
  private final double[] p;

  /** Of the quadratic part, at p. */
  private final double[] gradient;

  private double gained;
  private double work;

  /** The coordinates that may move: all but those that rest at a kink and have not moved lately. */
  static int[] openCoordinates(double[] c, double[] y, L1Box box, List<Secants.Pair> pairs) {
    boolean[] open = new boolean[c.length];
    for (Secants.Pair pair : pairs) {
      for (int i = 0; i < c.length; i++) {
        open[i] |= pair.s()[i] != 0;
      }
    }
    return IntStream.range(0, c.length)
        .filter(i -> open[i] || c[i] != 0 || box.proxAt(i, -y[i], 1) != 0)
        .toArray();
  }

  ActiveSetSolver(Surrogate surrogate, L1Box box, int[] coordinates, double[] c, double[] y) {
    this.surrogate = surrogate;
    this.coordinates = coordinates;
    diagonal = surrogate.diagonal();
    l1 = IntStream.of(coordinates).mapToDouble(box::l1At).toArray();
    lowest = IntStream.of(coordinates).mapToDouble(box::lowestAt).toArray();
    highest = IntStream.of(coordinates).mapToDouble(box::highestAt).toArray();
    p = Metric.gather(c, coordinates);
    gradient = Metric.gather(y, coordinates);
    // Momentum may have carried the centre out of bounds.
    double[] back = new double[p.length];
    for (int i = 0; i < p.length; i++) {
      double inside = Math.max(lowest[i], Math.min(highest[i], p[i]));
      back[i] = inside - p[i];
      p[i] = inside;
    }
    Kernels.axpy(1, surrogate.times(back), gradient);
  }

  void solveInto(double[] whole) {
    int faces = 0;
    while (faces < MOST_FACES && work < BUDGET) {
      double before = gained;
      gradientStep();
      boolean faceShrank;
      do {
        faceShrank = newtonStep();
      } while (++faces < MOST_FACES && faceShrank && work < BUDGET);
      if (gained - before <= 1e-5 * gained) {
        break;
      }
    }
    Metric.scatter(p, coordinates, whole);
  }

  private void gradientStep() {
    double[] next = new double[p.length];
    for (double length = 1; length > 0.1 / p.length; length /= 4) {
      for (int i = 0; i < p.length; i++) {
        double step = length / diagonal[i];
        double moved = p[i] - step * gradient[i];
        double threshold = step * l1[i];
        double soft = Math.abs(moved) <= threshold ? 0 : moved - Math.copySign(threshold, moved);
        next[i] = Math.max(lowest[i], Math.min(highest[i], soft));
      }
      if (moveIfBetter(next)) {
        return;
      }
    }
  }

  /** Returns whether the step ended on the edge of its face. */
  private boolean newtonStep() {
    int[] free =
        IntStream.range(0, p.length)
            .filter(i -> (p[i] != 0 || l1[i] == 0) && p[i] > lowest[i] && p[i] < highest[i])
            .toArray();
    double[] direction = newtonDirection(free);
    double firstEdge = 1;
    for (int i : free) {
      firstEdge = Math.min(firstEdge, lengthToEdge(i, direction[i]));
    }
    // Longer steps, bent at the edges, can drop many weights at once.
    double length = 1;
    for (int tries = 0; tries < 8 && length > firstEdge; tries++, length /= 3) {
      if (moveIfBetter(along(direction, length))) {
        return true;
      }
    }
    return moveIfBetter(along(direction, firstEdge)) && firstEdge < 1;
  }

  private double edge(int i, double direction) {
    double bound = direction > 0 ? highest[i] : lowest[i];
    boolean meetsZero = l1[i] > 0 && p[i] * direction < 0 && p[i] * bound <= 0;
    return meetsZero ? 0 : bound;
  }

  private double lengthToEdge(int i, double direction) {
    return direction == 0 ? Double.POSITIVE_INFINITY : (edge(i, direction) - p[i]) / direction;
  }

  private double[] along(double[] direction, double length) {
    double[] next = new double[p.length];
    for (int i = 0; i < p.length; i++) {
      boolean stopped = lengthToEdge(i, direction[i]) <= length;
      next[i] = stopped ? edge(i, direction[i]) : p[i] + length * direction[i];
    }
    return next;
  }

  /** Conjugate gradients, preconditioned by the metric, from which B differs by a low rank. */
  private double[] newtonDirection(int[] free) {
    Metric preconditioner = surrogate.metric().restrictedTo(free);
    work += (double) preconditioner.factorCost();
    double[] residual = new double[free.length];
    for (int f = 0; f < free.length; f++) {
      residual[f] = -gradient[free[f]] - Math.signum(p[free[f]]) * l1[free[f]];
    }
    double[] direction = new double[p.length];
    double[] search = new double[p.length];
    double firstEnergy = 0;
    double lastEnergy = 0;
    for (int k = 0; k < MOST_CG_ITERATIONS; k++) {
      double[] solved = residual.clone();
      preconditioner.solve(solved);
      double energy = Kernels.dot(residual, solved);
      firstEnergy = k == 0 ? energy : firstEnergy;
      if (!(energy > 1e-8 * firstEnergy)) {
        break;
      }
      for (int f = 0; f < free.length; f++) {
        search[free[f]] = solved[f] + (k == 0 ? 0 : energy / lastEnergy * search[free[f]]);
      }
      double[] image = times(search);
      double curvature = Kernels.dot(search, image);
      if (!(curvature > 0)) {
        // Flat to within rounding: go as far as the metric suggests, or to an edge.
        return k == 0 ? search : direction;
      }
      Kernels.axpy(energy / curvature, search, direction);
      Kernels.axpy(-energy / curvature, Metric.gather(image, free), residual);
      lastEnergy = energy;
    }
    return direction;
  }

  private boolean moveIfBetter(double[] next) {
    double[] move = new double[p.length];
    Kernels.combine(1, next, -1, p, move);
    double[] image = times(move);
    double change = 0;
    for (int i = 0; i < p.length; i++) {
      change +=
          move[i] * (gradient[i] + image[i] / 2) + l1[i] * (Math.abs(next[i]) - Math.abs(p[i]));
    }
    if (!(change <= 0)) {
      return false;
    }
    Kernels.copy(next, p);
    Kernels.axpy(1, image, gradient);
    gained -= change;
    return true;
  }

  private double[] times(double[] v) {
    work += 2.0 * (double) surrogate.productCost();
    return surrogate.times(v);
  }
}
