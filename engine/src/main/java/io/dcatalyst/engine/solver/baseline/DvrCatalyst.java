package io.dcatalyst.engine.solver.baseline;

import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.solver.Solver;
import io.dcatalyst.engine.solver.constants.Constants;
import io.dcatalyst.engine.solver.method.AlgorithmDefinition;
import io.dcatalyst.engine.solver.method.LocalProblem;
import io.dcatalyst.engine.solver.method.Momentum;
import java.util.Set;

/**
 * {@link Dvr} inside its authors' Catalyst loop, whose warm start moves x along with the centre.
 */
public final class DvrCatalyst implements Solver {
  public static final AlgorithmDefinition METHOD =
      new AlgorithmDefinition(
          "dvr-catalyst",
          "dvr inside its authors' Catalyst loop",
          Dvr.METHOD.needs(),
          Set.of("delta", "inner_iterations", "gossip_rounds"),
          DvrCatalyst::new);

  private final Dvr inner;
  private final int innerIterations;
  private final double momentum;
  private final double follow;
  private final Memory.Cell done;
  private final double[] z;

  /** The last inner loop's result, before the warm start moved it. */
  private final double[] result;

  private DvrCatalyst(LocalProblem f) {
    Constants c = f.constants();
    double delta = f.number("delta", () -> Math.max(0, c.lBar() / c.n() - c.mu()));
    inner = new Dvr(f, delta);
    innerIterations = f.count("inner_iterations", () -> c.n() / (1 - inner.gossipChance()));
    momentum = Momentum.of(c.mu() / (c.mu() + delta));
    follow = delta / (c.mu() + delta);
    done = f.memory().cell("inner-done", 0);
    z = f.zeros("z");
    result = f.zeros("result");
  }

  /** Goes on to the next gossip, or to the end of the inner loop. */
  @Override
  public boolean step() {
    while (done.count() < innerIterations) {
      done.add(1);
      if (inner.iterate()) {
        return false;
      }
    }
    double[] x = inner.x();
    for (int i = 0; i < x.length; i++) {
      double centre = x[i] + momentum * (x[i] - result[i]);
      result[i] = x[i];
      x[i] += follow * (centre - z[i]);
      z[i] = centre;
    }
    done.set(0);
    return true;
  }

  @Override
  public double[] x() {
    return result;
  }
}
