package io.dcatalyst.engine.solver.splitting;

import io.dcatalyst.common.problem.L1Box;
import io.dcatalyst.common.problem.Problem;
import io.dcatalyst.common.shard.Design;
import io.dcatalyst.common.shard.WeightLayout;
import io.dcatalyst.engine.host.Memory;
import java.util.Arrays;

/**
 * Chooses ρ, which says for each feature how firmly an agent's x is tied to the consensus z. Too
 * stiff, and z creeps along flat directions; too loose, and the agents never agree on steep ones.
 * The best is the geometric mean of the least curvature μ and the greatest, which is taken as a
 * multiple c of the Hessian's diagonal h. That c adapts until the two kinds of residual balance.
 */
final class Stiffness {
  private static final double FIRST_MULTIPLE = 8;

  /** While disagreement over the movement of z, in squares, stays within these, so does c. */
  private static final double LEAST_RATIO = 0.5;

  private static final double GREATEST_RATIO = 1.5;

  private static final double MOST_CHANGE = 4;
  private static final double LEAST_MULTIPLE = 1e-3;
  private static final double GREATEST_MULTIPLE = 1e8;

  /** No direction is taken to be flatter than this share of the diagonal. */
  private static final double FLATTEST = 1e-4;

  /** A weight that sits at a kink or bound is as good as known, so it is tied more firmly. */
  private static final double PINNED = 20;

  /** For a feature on which neither this agent's rows nor the penalty have any curvature. */
  private static final double INDIFFERENT = 1e-30;

  /** From this many sweeps in a solve, a looser tie would cost more work than it saves. */
  private static final double MANY_SWEEPS = 8;

  private final ColumnBalance balance;
  private final Problem problem;
  private final WeightLayout layout;
  private final DualAscent local;
  private final Shares shares;

  /** For each column, the curvature that stands for l1 or a group's norm; empty without those. */
  private final double[] kinks;

  private final Memory.Cell multiple;
  private final Memory.Cell observations;
  private final Memory.Cell logRatios;
  private final Memory.Cell sweeps;

  Stiffness(Problem problem, DualAscent local, Shares shares, Memory memory) {
    this.problem = problem;
    this.local = local;
    this.shares = shares;
    layout = problem.layout();
    kinks = memory.once("kinks", this::kinks);
    balance = new ColumnBalance(layout.columns(), memory.scope("columns"));
    multiple = memory.cell("multiple", FIRST_MULTIPLE);
    observations = memory.cell("observations", 0);
    logRatios = memory.cell("log-ratios", 0);
    sweeps = memory.cell("sweeps", 0);
  }

  /** l1·|w| acts like a ridge of l1/|w|, and w is of the size that moves a score far enough. */
  private double[] kinks() {
    double[] ones = new double[layout.dimension()];
    Arrays.fill(ones, 1);
    double strength = problem.penalty().value(ones) / layout.penalized();
    double reach = strength > 0 ? local.reach() : 0;
    if (!(reach > 0)) {
      return new double[0];
    }
    Design design = problem.data().design();
    double[] sizes = design.columnSums(Math::abs);
    double[] squares = design.columnSums(a -> a * a);
    Arrays.setAll(sizes, j -> sizes[j] > 0 ? 0.25 * strength * squares[j] / sizes[j] / reach : 0);
    return sizes;
  }

  /** The two parts of one iteration's squared residual, and the agents' mean number of sweeps. */
  void observe(double disagreement, double movement, double meanSweeps) {
    if (movement > 0) {
      observations.add(1);
      logRatios.add(StrictMath.log(Math.max(disagreement / movement, 1e-6)));
      sweeps.add(meanSweeps);
    }
  }

  /**
   * Splits each column's part of one iteration's squared residual.
   *
   * @param own √ρ(x − z)
   * @param mean the mean of x − z over the feature's holders, weighted by their ρ
   */
  void observeColumns(double[] z, double[] rho, double[] own, double[] mean, double residual) {
    boolean smooth = problem.penalty().isZero();
    for (int column = 0, i = 0; residual > 0 && column < layout.columns(); column++) {
      // Where z is pinned, what the agents want in common does not move it.
      boolean pinned = !smooth && pinned(z, column);
      double root = Math.sqrt(rho[i]);
      double movement = 0;
      double disagreement = 0;
      for (int end = i + layout.outputs(); i < end; i++) {
        double common = pinned ? 0 : root * mean[i];
        movement += common * common;
        disagreement += (own[i] - common) * (own[i] - common);
      }
      balance.observe(column, disagreement / residual, movement / residual);
    }
  }

  /** Whether the agents' disagreement has asked for firmer ties than the first. */
  boolean hasRisen() {
    return multiple.get() > FIRST_MULTIPLE;
  }

  /** Moves c by what was observed since the last time. */
  void adapt() {
    balance.adapt();

    if (observations.get() > 0) {
      double ratio = StrictMath.exp(logRatios.get() / observations.get());
      double change = ratio / Math.max(LEAST_RATIO, Math.min(GREATEST_RATIO, ratio));
      double effort = sweeps.get() / observations.get() / MANY_SWEEPS;
      change = Math.min(MOST_CHANGE, Math.max(Math.max(change, effort), 1 / MOST_CHANGE));
      multiple.set(Math.max(LEAST_MULTIPLE, Math.min(GREATEST_MULTIPLE, multiple.get() * change)));
    }
    observations.set(0);
    logRatios.set(0);
    sweeps.set(0);
  }

  /**
   * Writes ρ for the rows' present curvature. Weights count as pinned only if z has {@code moved}.
   */
  void choose(double[] z, boolean moved, double[] rho) {
    double[] curvatures = local.curvatures();
    int outputs = layout.outputs();
    for (int column = 0; column < curvatures.length; column++) {
      double h = curvatures[column];
      double mu = (problem.l2() + (kinks.length == 0 ? 0 : kinks[column])) * shares.of(column);
      boolean intercept = column == layout.features();
      mu = intercept ? Math.min(mu, h) : mu;
      double value = Math.sqrt(mu * mu + multiple.get() * h * (mu + FLATTEST * h));

      value *= moved && pinned(z, column) ? PINNED : 1;
      value =
          Math.max(
              value * balance.factor(column), intercept ? 0 : problem.l2() * shares.of(column));
      for (int k = 0; k < outputs; k++) {
        rho[column * outputs + k] = Math.max(value, INDIFFERENT);
      }
    }
  }

  private boolean pinned(double[] z, int column) {
    if (column == layout.features()) {
      return false;
    }
    for (int i = column * layout.outputs(); i < (column + 1) * layout.outputs(); i++) {
      if (problem.penalty() instanceof L1Box box ? box.isFree(i, z[i]) : z[i] != 0) {
        return false;
      }
    }
    return true;
  }
}
