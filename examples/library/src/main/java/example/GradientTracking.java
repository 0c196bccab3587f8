package example;

import io.dcatalyst.spi.MethodPlugin;
import io.dcatalyst.spi.Subproblem;
import java.util.Set;

/** Gradient tracking: step along y, which follows the mean of the agents' gradients. */
public final class GradientTracking implements MethodPlugin {
  @Override
  public String name() {
    return "tracking";
  }

  @Override
  public boolean usesProx() {
    return true;
  }

  @Override
  public Set<String> parameters() {
    return Set.of("step");
  }

  @Override
  public Iteration start(Subproblem f) {
    double step = f.parameter("step", (1 - f.rho()) / f.smoothness());
    double[] x = f.x();
    double[] y = f.savedGradient("y");
    double[] gradient = f.savedGradient("gradient");
    double[] next = new double[x.length];
    return () -> {
      for (int i = 0; i < x.length; i++) {
        x[i] -= step * y[i];
      }
      f.prox(x, step);
      f.gossip(x, y);
      f.gradient(x, next);
      for (int i = 0; i < x.length; i++) {
        y[i] += next[i] - gradient[i];
        gradient[i] = next[i];
      }
    };
  }
}
