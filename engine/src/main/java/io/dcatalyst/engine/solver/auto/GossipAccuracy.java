package io.dcatalyst.engine.solver.auto;

import io.dcatalyst.common.graph.Topology;
import io.dcatalyst.engine.collective.FittedPolynomial;
import io.dcatalyst.engine.collective.Polynomial;
import io.dcatalyst.engine.host.Memory;

/** How thorough a gossip is: enough for most problems at first, and more once agents disagree. */
final class GossipAccuracy {
  private static final double TIGHTEST = 1e-12;

  private final Topology topology;
  private final Memory.Cell shrink;
  private Polynomial polynomial;

  GossipAccuracy(Topology topology, Memory memory) {
    this.topology = topology;
    shrink = memory.cell("shrink", 0.02);
    polynomial = fit(topology, shrink.get());
  }

  /** The flood that rides along takes a diameter of rounds in any case. */
  private static Polynomial fit(Topology topology, double shrink) {
    return FittedPolynomial.of(topology.eigenvalues(), shrink, topology.diameter());
  }

  Polynomial polynomial() {
    return polynomial;
  }

  void tighten(double factor) {
    if (shrink.get() > TIGHTEST) {
      shrink.set(Math.max(TIGHTEST, shrink.get() / factor));
      polynomial = fit(topology, shrink.get());
    }
  }
}
