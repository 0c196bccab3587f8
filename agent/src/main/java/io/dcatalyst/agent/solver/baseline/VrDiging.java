package io.dcatalyst.agent.solver.baseline;

import io.dcatalyst.agent.solver.method.Alone;
import io.dcatalyst.agent.solver.method.Coupling;
import io.dcatalyst.agent.solver.method.Laplacian;
import io.dcatalyst.agent.solver.method.Method;
import io.dcatalyst.agent.solver.paper.VrExtra;

/** VR-DIGing (Li, Lin and Fang): the recursion of {@link VrExtra} with DIGing's network step. */
public final class VrDiging {
  public static final Method METHOD =
      new Method(
          "vr-diging",
          "stochastic: DIGing with loopless SVRG",
          VrExtra.METHOD.needs(),
          VrExtra.METHOD.parameters(),
          f -> new Alone(new VrExtra(f, Coupling.diging(f, Laplacian.plain(f), 0.5))));

  private VrDiging() {}
}
