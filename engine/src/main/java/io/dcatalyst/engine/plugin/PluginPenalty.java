package io.dcatalyst.engine.plugin;

import io.dcatalyst.common.problem.Penalty;
import io.dcatalyst.common.shard.WeightLayout;
import io.dcatalyst.spi.PenaltyPlugin;
import java.util.Arrays;

/**
 * A user's penalty times its strength. The plug-in never sees the intercept.
 *
 * @param inPlace whether vectors are scratch space with no intercept, and so need no copy
 */
record PluginPenalty(PenaltyPlugin plugin, double strength, WeightLayout layout, boolean inPlace)
    implements Penalty {
  @Override
  public boolean isZero() {
    return false;
  }

  @Override
  public double value(double[] x) {
    return strength * plugin.value(weights(x), layout.outputs());
  }

  @Override
  public void prox(double[] x, double step) {
    double[] weights = weights(x);
    plugin.prox(weights, layout.outputs(), strength * step);
    if (!inPlace) {
      System.arraycopy(weights, 0, x, 0, weights.length);
    }
  }

  private double[] weights(double[] x) {
    return inPlace ? x : Arrays.copyOf(x, layout.penalized());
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
