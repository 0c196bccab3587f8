package io.dcatalyst.engine.plugin;

import io.dcatalyst.common.problem.Penalty;
import io.dcatalyst.common.shard.WeightLayout;
import io.dcatalyst.spi.PenaltyPlugin;
import java.util.Arrays;

/** A user's penalty times its strength. The plug-in never sees the intercept. */
record PluginPenalty(PenaltyPlugin plugin, double strength, WeightLayout layout)
    implements Penalty {
  @Override
  public boolean isZero() {
    return false;
  }

  @Override
  public double value(double[] x) {
    return strength * plugin.value(Arrays.copyOf(x, layout.penalized()), layout.outputs());
  }

  @Override
  public void prox(double[] x, double step) {
    double[] weights = Arrays.copyOf(x, layout.penalized());
    plugin.prox(weights, layout.outputs(), strength * step);
    System.arraycopy(weights, 0, x, 0, weights.length);
  }

  @Override
  public void evenOut(double[] curvatures) {
    int n = layout.penalized();
    Arrays.fill(curvatures, 0, n, Arrays.stream(curvatures, 0, n).max().orElse(1));
  }

  @Override
  public void prox(double[] x, double[] steps) {
    if (layout.penalized() > 0) {
      prox(x, steps[0]);
    }
  }
}
