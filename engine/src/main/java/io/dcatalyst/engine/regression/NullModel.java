package io.dcatalyst.engine.regression;

import io.dcatalyst.common.formula.Link;
import io.dcatalyst.engine.host.Memory;

/**
 * The model with the intercept and the offsets alone. It takes a step of its own in each of the
 * full model's rounds, and so needs none.
 */
final class NullModel {
  private static final int OVERFLOWS = 0;
  private static final int LOSS = 1;
  private static final int SLOPE = 2;
  private static final int CURVATURE = 3;
  private static final int INFORMATION = 4;

  /** It has settled when another step would gain no more than this share of the loss. */
  private static final double SETTLED = 1e-12;

  private static final double SHORTEST_STEP = 1e-10;

  private final Likelihood likelihood;
  private final Link link;
  private final boolean hasIntercept;
  private final Memory.Cell intercept;
  private final Memory.Cell loss;
  private final Memory.Cell settled;
  private final StepLimit steps;

  NullModel(Likelihood likelihood, Link link, boolean hasIntercept, Memory memory) {
    this.likelihood = likelihood;
    this.link = link;
    this.hasIntercept = hasIntercept;
    intercept = memory.cell("intercept", 0);
    loss = memory.cell("loss", Double.POSITIVE_INFINITY);
    settled = memory.cell("settled", 0);
    steps = new StepLimit(memory);
  }

  void startAt(double score) {
    intercept.set(score);
  }

  /** Says that the likelihood has changed. */
  void unsettle() {
    settled.set(0);
    steps.reset();
  }

  boolean settled() {
    return settled.get() != 0;
  }

  /** Infinite where it overflows. */
  double loss() {
    return loss.get();
  }

  /** This site's part of what {@link #advance} needs, unless its loss is above the ceiling. */
  double[] terms(double ceiling) {
    if (settled()) {
      return new double[0];
    }
    Likelihood.Constant own = likelihood.constant(intercept.get());
    return own.loss() <= ceiling
        ? new double[] {0, own.loss(), own.slope(), own.curvature(), own.information()}
        : new double[] {1, Double.NaN, Double.NaN, Double.NaN, Double.NaN};
  }

  void advance(double[] sums) {
    if (settled()) {
      return;
    }
    if (sums[OVERFLOWS] > 0) {
      // Only the offsets can be to blame, and the full model does not depend on this one.
      loss.set(Double.POSITIVE_INFINITY);
      settled.set(1);
      return;
    }
    loss.set(sums[LOSS]);
    double step = hasIntercept && sums[SLOPE] != 0 ? -sums[SLOPE] / sums[CURVATURE] : 0;
    if (-step * sums[SLOPE] <= SETTLED * sums[LOSS] || Math.abs(step) < SHORTEST_STEP) {
      settled.set(1);
    } else if (link == Link.LOG && Math.abs(step) > Likelihood.FAR) {
      // Taken on the scale of the mean, a scoring step lands on the optimum or close to it.
      double factor = 1 - sums[SLOPE] / sums[INFORMATION];
      intercept.add(StrictMath.log(Math.max(1e-9, Math.min(1e30, factor))));
    } else {
      intercept.add(link == Link.IDENTITY ? step : steps.limit(step));
    }
  }
}
