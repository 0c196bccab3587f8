package io.dcatalyst.engine.plugin;

import io.dcatalyst.engine.solver.InnerMethod;
import io.dcatalyst.engine.solver.method.Accelerable;
import io.dcatalyst.engine.solver.method.LocalProblem;
import io.dcatalyst.engine.solver.method.Requirement;
import io.dcatalyst.engine.solver.method.Tuning;
import io.dcatalyst.spi.MethodPlugin;
import java.util.Set;

/** A user's inner method, as the outer loop sees every other. */
record PluginMethod(MethodPlugin plugin) implements Tuning {
  static Accelerable of(MethodPlugin plugin) {
    return new Accelerable(
        plugin.name(),
        plugin.summary(),
        plugin.usesProx() ? Set.of() : Set.of(Requirement.SMOOTH),
        Set.copyOf(plugin.parameters()),
        new PluginMethod(plugin));
  }

  @Override
  public InnerMethod create(LocalProblem f) {
    PluginProblem problem = new PluginProblem(f);
    MethodPlugin.Iteration iteration = plugin.start(problem);
    return new InnerMethod() {
      @Override
      public void iterate() {
        iteration.iterate();
      }

      @Override
      public double[] x() {
        return problem.x();
      }

      @Override
      public void centreMoved(double[] from, double[] to) {
        problem.centreMoved(from, to);
      }
    };
  }

  /** The agents' own constants are what a plug-in sets its steps by. */
  @Override
  public double delta(LocalProblem f) {
    return f.constants().lMax() - mu(f);
  }

  @Override
  public double innerIterations(LocalProblem f, double delta) {
    return plugin.timeConstant(f.rho()) * Tuning.super.innerIterations(f, delta);
  }
}
