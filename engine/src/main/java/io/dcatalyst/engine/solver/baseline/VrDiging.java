package io.dcatalyst.engine.solver.baseline;

import io.dcatalyst.engine.solver.method.AlgorithmDefinition;
import io.dcatalyst.engine.solver.method.Coupling;
import io.dcatalyst.engine.solver.method.Laplacian;
import io.dcatalyst.engine.solver.method.Unaccelerated;
import io.dcatalyst.engine.solver.paper.VrExtra;

/** VR-DIGing (Li, Lin and Fang): the recursion of {@link VrExtra} with DIGing's network step. */
public final class VrDiging {
  public static final AlgorithmDefinition METHOD =
      new AlgorithmDefinition(
          "vr-diging",
          "stochastic: DIGing with loopless SVRG",
          VrExtra.METHOD.needs(),
          VrExtra.METHOD.parameters(),
          f -> new Unaccelerated(new VrExtra(f, Coupling.diging(f, Laplacian.plain(f), 0.5))));

  private VrDiging() {}
}
