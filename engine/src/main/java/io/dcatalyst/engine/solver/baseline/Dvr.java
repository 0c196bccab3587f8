package io.dcatalyst.engine.solver.baseline;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.common.problem.DataTerm;
import io.dcatalyst.engine.host.Disclosure;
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
 * DVR (Hendrikx, Bach and Massoulié). A coin that all agents share decides between a gossip and a
 * dual step on one row, whose score is remembered. As a dual method, it has no starting point.
 */
public final class Dvr implements Solver {
  public static final AlgorithmDefinition METHOD =
      new AlgorithmDefinition(
          "dvr",
          "stochastic: dual-free variance reduction",
          Set.of(Requirement.SMOOTH, Requirement.STRONGLY_CONVEX),
          Set.of("gossip_rounds"),
          f -> new Dvr(f, 0));

  private final DataTerm data;
  private final Laplacian laplacian;
  private final RowSampler sampler;
  private final RandomStream coin;
  private final RandomStream draws;
  private final int outputs;
  private final double sigma;
  private final double largestTotal;
  private final double gossipChance;
  private final double[] x;
  private final double[] scores;
  private final double[] pull;
  private final double[] before;
  private final double[] after;

  /** For f plus a proximal term δ around 0. */
  Dvr(LocalProblem f, double delta) {
    data = f.data();
    outputs = data.design().layout().outputs();
    laplacian = Laplacian.accelerated(f);
    sigma = f.constants().mu() + delta;
    Curvature curvature = f.curvature();
    sampler = new RowSampler(data.rows(), j -> 1 + curvature.ofRow(j) / sigma);
    largestTotal =
        f.memory()
            .onceNumber(
                "largest-total", () -> f.collectives().max(Disclosure.CONSTANTS, sampler.total()));
    gossipChance =
        1 / (1 + 2 * laplacian.gap() * sigma * largestTotal / (f.constants().lMax() + delta));
    coin = f.sharedDraws();
    draws = f.ownDraws();
    scores = f.memory().vector("scores", Math.multiplyExact(data.rows(), outputs));
    x =
        f.memory()
            .once(
                "x",
                () -> {
                  double[] first = f.scratch();
                  data.evaluate(f.scratch(), first);
                  Kernels.scale(-1 / sigma, first);
                  return first;
                });
    pull = f.scratch();
    before = new double[outputs];
    after = new double[outputs];
  }

  double gossipChance() {
    return gossipChance;
  }

  /** Goes on to the next gossip. */
  @Override
  public boolean step() {
    boolean gossiped = false;
    while (!gossiped) {
      gossiped = iterate();
    }
    return true;
  }

  /** Returns whether the iteration was a gossip. */
  boolean iterate() {
    if (coin.coin(gossipChance)) {
      laplacian.apply(1, x, pull);
      Kernels.axpy(-1, pull, x);
      return true;
    }
    if (!sampler.isEmpty()) {
      localStep(sampler.draw(draws));
    }
    return false;
  }

  private void localStep(int j) {
    data.design().rowScores(j, x, after);
    double share = 1 / (largestTotal * sampler.probability(j));
    for (int k = 0; k < outputs; k++) {
      before[k] = scores[j * outputs + k];
      after[k] = before[k] + share * (after[k] - before[k]);
      scores[j * outputs + k] = after[k];
    }
    data.toSlopes(j, before);
    data.toSlopes(j, after);
    Kernels.combine(1, before, -1, after, after);
    Kernels.scale(data.factor() / sigma, after);
    data.design().addRow(j, after, x);
    data.work().accept(1);
  }

  @Override
  public double[] x() {
    return x;
  }
}
