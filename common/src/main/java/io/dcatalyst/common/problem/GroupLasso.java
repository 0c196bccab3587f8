package io.dcatalyst.common.problem;

import static com.google.common.base.Preconditions.checkArgument;

/**
 * strength·Σ_g weight_g·‖x_g‖₂ over disjoint groups, plus an l1 term and sign constraints. With
 * those, the prox is theirs followed by the groups' own.
 */
public final class GroupLasso implements Penalty {
  private static final int MOST_ITERATIONS = 60;

  private final Partition groups;
  private final double strength;
  private final L1Box within;

  /**
   * Every penalized weight, group by group.
   *
   * @param starts where each group begins in {@code members}, and then their end
   */
  public record Partition(int[] members, int[] starts, double[] weights) {
    int count() {
      return weights.length;
    }
  }

  public GroupLasso(Partition groups, double strength, L1Box within) {
    checkArgument(strength > 0 && groups.members.length == within.length());
    checkArgument(within.lowest() == 0 || Double.isInfinite(within.lowest()));
    checkArgument(within.highest() == 0 || Double.isInfinite(within.highest()));
    this.groups = groups;
    this.strength = strength;
    this.within = within;
  }

  @Override
  public boolean isZero() {
    return false;
  }

  @Override
  public double value(double[] x) {
    double sum = 0;
    for (int g = 0; g < groups.count(); g++) {
      sum += groups.weights[g] * norm(g, x);
    }
    return strength * sum + within.value(x);
  }

  private double norm(int g, double[] x) {
    double squares = 0;
    for (int k = groups.starts[g]; k < groups.starts[g + 1]; k++) {
      squares += x[groups.members[k]] * x[groups.members[k]];
    }
    return Math.sqrt(squares);
  }

  @Override
  public double change(double[] from, double[] to) {
    double sum = 0;
    for (int g = 0; g < groups.count(); g++) {
      // ‖b‖ − ‖a‖ = (b − a)·(b + a)/(‖b‖ + ‖a‖), which keeps the digits of a tiny move.
      double squares = 0;
      for (int k = groups.starts[g]; k < groups.starts[g + 1]; k++) {
        int i = groups.members[k];
        squares += (to[i] - from[i]) * (to[i] + from[i]);
      }
      sum += squares == 0 ? 0 : groups.weights[g] * squares / (norm(g, to) + norm(g, from));
    }
    return strength * sum + within.change(from, to);
  }

  @Override
  public void prox(double[] x, double step) {
    for (int g = 0; g < groups.count(); g++) {
      for (int k = groups.starts[g]; k < groups.starts[g + 1]; k++) {
        int i = groups.members[k];
        x[i] = within.proxAt(i, x[i], step);
      }
      double norm = norm(g, x);
      double threshold = step * strength * groups.weights[g];
      for (int k = groups.starts[g]; k < groups.starts[g + 1]; k++) {
        int i = groups.members[k];
        x[i] = norm <= threshold ? 0 : x[i] * (1 - threshold / norm);
      }
    }
  }

  /** Exact for any positive steps, so that features of very different scales can share a group. */
  @Override
  public void prox(double[] x, double[] steps) {
    for (int g = 0; g < groups.count(); g++) {
      for (int k = groups.starts[g]; k < groups.starts[g + 1]; k++) {
        int i = groups.members[k];
        x[i] = within.proxAt(i, x[i], steps[i]);
      }
      double lambda = strength * groups.weights[g];
      double norm = normAfterProx(g, x, steps, lambda);
      for (int k = groups.starts[g]; k < groups.starts[g + 1]; k++) {
        int i = groups.members[k];
        x[i] = norm == 0 ? 0 : x[i] * (norm / (norm + steps[i] * lambda));
      }
    }
  }

  /**
   * The r at which S(r) = Σ (x_i/(r + step_i·λ))² is 1, or 0 if S(0) is less. 1/√S is concave and
   * nearly linear, so Newton's method climbs to it from 0 in a few steps.
   */
  private double normAfterProx(int g, double[] x, double[] steps, double lambda) {
    double r = 0;
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      double sum = 0;
      double slope = 0;
      for (int k = groups.starts[g]; k < groups.starts[g + 1]; k++) {
        int i = groups.members[k];
        double inverse = 1 / (r + steps[i] * lambda);
        double term = (x[i] * inverse) * (x[i] * inverse);
        sum += term;
        slope += term * inverse;
      }
      if (sum <= 1 + 1e-14) {
        break;
      }
      r += (Math.sqrt(sum) - 1) * sum / slope;
    }
    return r;
  }

  @Override
  public void evenOut(double[] curvatures) {
    // Each weight may keep its own step.
  }

  @Override
  public boolean certifiesAlone() {
    return true;
  }

  /** r is a gauge, so r* is 0 on the set where no group's {@link #pull} exceeds the strength. */
  @Override
  public double dualScale(double[] y) {
    double c = 1;
    for (int g = 0; g < groups.count(); g++) {
      if (pull(g, y, c) > strength) {
        double beyond = c;
        // The pull is convex in c and 0 at 0, so this is feasible; without l1, it is exact.
        c *= strength / pull(g, y, c);
        for (int k = 0; within.l1() > 0 && k < MOST_ITERATIONS; k++) {
          double middle = 0.5 * (c + beyond);
          if (pull(g, y, middle) > strength) {
            beyond = middle;
          } else {
            c = middle;
          }
        }
      }
    }
    return c;
  }

  /** The strength from which on x = 0 is optimal, given minus the gradient there. */
  public double zeroingStrength(double[] y) {
    double largest = 0;
    for (int g = 0; g < groups.count(); g++) {
      largest = Math.max(largest, pull(g, y, 1));
    }
    return largest;
  }

  /** The norm of what l1 and the constraints leave of c·y in one group, over the group's weight. */
  private double pull(int g, double[] y, double c) {
    double squares = 0;
    for (int k = groups.starts[g]; k < groups.starts[g + 1]; k++) {
      double left = within.proxAt(groups.members[k], c * y[groups.members[k]], 1);
      squares += left * left;
    }
    return Math.sqrt(squares) / groups.weights[g];
  }
}
