package io.dcatalyst.engine.solver.baseline;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.common.problem.DataTerm;
import io.dcatalyst.engine.host.Disclosure;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.solver.Solver;
import io.dcatalyst.engine.solver.constants.Curvature;
import io.dcatalyst.engine.solver.method.AlgorithmDefinition;
import io.dcatalyst.engine.solver.method.Laplacian;
import io.dcatalyst.engine.solver.method.LocalProblem;
import io.dcatalyst.engine.solver.method.RandomStream;
import io.dcatalyst.engine.solver.method.Requirement;
import io.dcatalyst.engine.solver.method.RowSampler;
import java.util.Set;

/**
 * Synchronous ADFS (Hendrikx, Bach and Massoulié): accelerated dual coordinate descent, where a
 * shared coin picks either the network or one row on each agent. It has no starting point.
 */
public final class Adfs implements Solver {
  public static final AlgorithmDefinition METHOD =
      new AlgorithmDefinition(
          "adfs",
          "stochastic: accelerated dual coordinate descent",
          Set.of(Requirement.SMOOTH, Requirement.STRONGLY_CONVEX, Requirement.ONE_OUTPUT),
          Set.of("gossip_rounds"),
          Adfs::new);

  private final DataTerm data;
  private final Curvature curvature;
  private final Laplacian laplacian;
  private final RowSampler sampler;
  private final RandomStream coin;
  private final RandomStream draws;
  private final double gamma;
  private final double gossipChance;
  private final double gossipStep;
  private final double rate;
  private final Memory.Cell iterations;
  private final double[] x;
  private final double[] v;
  private final double[] rowX;
  private final double[] rowV;

  /** The iteration up to which each row's pair is current; rows catch up when they are drawn. */
  private final double[] rowTime;

  private final double[] work;
  private final double[] scalar = new double[1];

  private Adfs(LocalProblem f) {
    data = f.data();
    curvature = f.curvature();
    laplacian = Laplacian.accelerated(f);
    gamma = f.constants().mu();
    sampler =
        new RowSampler(
            data.rows(),
            j -> curvature.ofScore(j) > 0 ? Math.sqrt(1 + curvature.ofRow(j) / gamma) : 0);
    Memory memory = f.memory();
    double[] extremes = memory.once("extremes", () -> extremes(f));
    double squaredCost = f.constants().lMax() / (gamma * laplacian.gap());
    double cost = Math.sqrt(squaredCost) + Math.sqrt(2) * extremes[0];
    gossipChance = Math.sqrt(squaredCost) / cost;
    rate = Math.min(1 / cost, (1 - gossipChance) * extremes[1] / 2);
    gossipStep = rate * squaredCost / gossipChance;
    coin = f.sharedDraws();
    draws = f.ownDraws();
    iterations = memory.cell("k", 0);
    x = f.zeros("x");
    v = f.zeros("v");
    rowX = memory.vector("row-x", data.rows());
    rowV = memory.vector("row-v", data.rows());
    rowTime = memory.vector("row-time", data.rows());
    work = f.scratch();
  }

  /** Over all agents: the largest total importance, and the smallest chance of a row. */
  private double[] extremes(LocalProblem f) {
    double smallest = 1;
    for (int j = 0; j < data.rows(); j++) {
      smallest = sampler.probability(j) > 0 ? Math.min(smallest, sampler.probability(j)) : smallest;
    }
    double[] largest = f.collectives().maxima(Disclosure.CONSTANTS, sampler.total(), -smallest);
    return new double[] {largest[0], -largest[1]};
  }

  /** Goes on to the next gossip. */
  @Override
  public boolean step() {
    while (true) {
      iterations.add(1);
      double share = rate / (1 + rate);
      for (int i = 0; i < x.length; i++) {
        double move = share * (v[i] - x[i]);
        x[i] += move;
        v[i] -= move;
      }
      if (coin.coin(gossipChance)) {
        laplacian.apply(-gossipStep, x, work);
        Kernels.axpy(1, work, v);
        Kernels.axpy(rate / gossipChance, work, x);
        return true;
      }
      if (!sampler.isEmpty()) {
        localStep(sampler.draw(draws));
      }
    }
  }

  private void localStep(int j) {
    catchUp(j);
    double reach = rate / ((1 - gossipChance) * sampler.probability(j));
    double c = curvature.ofScore(j);
    double h = 2 * reach * c;
    data.design().rowScores(j, x, scalar);
    double z = rowV[j] - h * (rowX[j] / c - scalar[0] / gamma);
    double change = slope(j, root(j, Math.max(0, 1 / h - 1 / c), z / h)) - rowV[j];
    rowV[j] += change;
    rowX[j] += reach * change;
    scalar[0] = -change;
    data.design().addRow(j, scalar, v);
    scalar[0] = -reach * change;
    data.design().addRow(j, scalar, x);
    data.work().accept(1);
  }

  /** Every iteration keeps the mean of a pair, and shrinks its difference by the same factor. */
  private void catchUp(int j) {
    double missed = iterations.get() - rowTime[j];
    double move = (1 - Math.pow((1 - rate) / (1 + rate), missed)) * (rowV[j] - rowX[j]) / 2;
    rowX[j] += move;
    rowV[j] -= move;
    rowTime[j] = iterations.get();
  }

  /** Solves t + weight·φ′(t) = target by Newton's method from 0, kept inside a bracket. */
  private double root(int j, double weight, double target) {
    double t = 0;
    double excess = weight * slope(j, t) - target;
    // The left side rises at least as fast as t.
    double low = Math.min(0, -excess);
    double high = Math.max(0, -excess);
    for (int step = 0; step < 100 && excess != 0; step++) {
      scalar[0] = t;
      data.toCurvatures(j, scalar);
      double next = t - excess / (1 + weight * data.factor() * data.weights()[j] * scalar[0]);
      if (!(Math.abs(next - t) > 1e-13 * Math.abs(t))) {
        return next;
      }
      t = low < next && next < high ? next : (low + high) / 2;
      excess = t + weight * slope(j, t) - target;
      if (excess > 0) {
        high = t;
      } else {
        low = t;
      }
    }
    return t;
  }

  /** φ_j′ at a score. */
  private double slope(int j, double score) {
    scalar[0] = score;
    data.toSlopes(j, scalar);
    return data.factor() * scalar[0];
  }

  @Override
  public double[] x() {
    Kernels.combine(1 / gamma, v, 0, v, work);
    return work;
  }
}
