package io.dcatalyst.engine.plugin;

import io.dcatalyst.common.problem.Loss;
import io.dcatalyst.spi.LossPlugin;

/** A user's loss. The certificate needs no conjugate of it: see {@link Loss#slack}. */
record PluginLoss(LossPlugin plugin) implements Loss {
  @Override
  public boolean classifies() {
    return plugin.classifies();
  }

  @Override
  public double value(double score, double target) {
    return plugin.value(score, target);
  }

  @Override
  public double slope(double score, double target) {
    return plugin.slope(score, target);
  }

  @Override
  public double curvature(double score, double target) {
    return plugin.curvature(score, target);
  }

  @Override
  public double maxCurvature() {
    return plugin.maxCurvature();
  }
}
