package io.dcatalyst.engine.plugin;

import static com.google.common.base.Preconditions.checkArgument;

import io.dcatalyst.engine.collective.Polynomial;
import io.dcatalyst.engine.solver.method.LocalProblem;
import io.dcatalyst.spi.Subproblem;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;

/** The public face of a {@link LocalProblem}. */
final class PluginProblem implements Subproblem {
  private static final Polynomial W = Polynomial.plain(1);

  /** Keeps a plug-in's names apart from those that the outer loop saves. */
  private static final String OWN = "plugin-";

  private final LocalProblem f;
  private final double[] x;
  private final Set<double[]> gradients = Collections.newSetFromMap(new IdentityHashMap<>());

  PluginProblem(LocalProblem f) {
    this.f = f;
    x = f.point("x");
  }

  void centreMoved(double[] from, double[] to) {
    f.shiftGradients(from, to, gradients.toArray(double[][]::new));
  }

  @Override
  public double[] x() {
    return x;
  }

  @Override
  public double[] savedPoint(String name) {
    return f.point(OWN + name);
  }

  @Override
  public double[] savedGradient(String name) {
    double[] gradient = f.firstGradient(OWN + name);
    gradients.add(gradient);
    return gradient;
  }

  @Override
  public double[] savedZeros(String name, int length) {
    return f.memory().vector(OWN + name, length);
  }

  @Override
  public void gradient(double[] at, double[] out) {
    checkArgument(at != out, "the gradient needs an array of its own");
    f.gradient(at, out);
  }

  @Override
  public void prox(double[] v, double step) {
    f.prox(v, step);
  }

  @Override
  public void gossip(double[]... vectors) {
    f.gossip(W, vectors);
  }

  @Override
  public double smoothness() {
    return f.constants().lMax();
  }

  @Override
  public double strongConvexity() {
    return f.constants().muMin();
  }

  @Override
  public double rho() {
    return f.rho();
  }

  @Override
  public double parameter(String name, double fallback) {
    return f.number(name, () -> fallback);
  }
}
