package io.dcatalyst.engine.solver.baseline;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.engine.collective.Polynomial;
import io.dcatalyst.engine.solver.Solver;
import io.dcatalyst.engine.solver.method.AlgorithmDefinition;
import io.dcatalyst.engine.solver.method.LocalProblem;
import io.dcatalyst.engine.solver.method.LocalSolver;
import io.dcatalyst.engine.solver.method.Requirement;
import java.util.Set;

/** Network-DANE (Li, Cen, Chen and Chi): plain gossip, then a regularized local solve. */
public final class NetworkDane implements Solver {
  public static final AlgorithmDefinition METHOD =
      new AlgorithmDefinition(
          "network-dane",
          "approximate Newton steps by local solves, with gradient tracking",
          Set.of(Requirement.STRONGLY_CONVEX),
          Set.of("beta", "gossip_rounds"),
          NetworkDane::new);

  private final LocalProblem f;
  private final Polynomial gossip;
  private final LocalSolver solver;
  private final double[] x;
  private final double[] g;
  private final double[] tracker;
  private final double[] y;

  private NetworkDane(LocalProblem f) {
    this.f = f;
    gossip = Polynomial.plain(f.count("gossip_rounds", () -> 1 / (1 - f.rho())));
    solver = new LocalSolver(f, f.constants().beta(), 1);
    x = f.point("x");
    g = f.firstGradient("g");
    tracker = f.memory().once("tracker", g::clone);
    y = f.scratch();
  }

  @Override
  public boolean step() {
    Kernels.copy(x, y);
    f.gossip(gossip, y, tracker);
    Kernels.axpy(-1, g, tracker);
    f.gradient(y, g);
    Kernels.axpy(1, g, tracker);
    solver.solve(y, g, tracker, x);
    return true;
  }

  @Override
  public double[] x() {
    return x;
  }
}
