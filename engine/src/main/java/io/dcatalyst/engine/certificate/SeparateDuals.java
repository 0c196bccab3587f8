package io.dcatalyst.engine.certificate;

import io.dcatalyst.common.problem.DataTerm;
import io.dcatalyst.common.problem.Loss;
import io.dcatalyst.common.problem.SeparateLosses;
import java.util.stream.IntStream;

/** The duals of losses that take one score each. It needs no conjugate, so any loss will do. */
final class SeparateDuals extends RowDuals {
  /** How far beyond the linear guess to look for a score that has a given slope. */
  private static final double[] REACHES = {1.0625, 2, 8, 64};

  private final SeparateLosses separate;
  private final Loss loss;

  SeparateDuals(DataTerm data, SeparateLosses separate, double[] w, int agents, double negligible) {
    super(data, w, agents, negligible);
    this.separate = separate;
    loss = separate.loss();
    for (int e = 0; e < scores.length; e++) {
      double target = target(e);
      losses[e] = loss.value(scores[e], target);
      slopes[e] = loss.slope(scores[e], target);
      curvatures[e] = loss.curvature(scores[e], target);
      sides[e] = (byte) loss.flatSide(target);
    }
  }

  private double target(int entry) {
    return separate.targetOf(entry % outputs, data.targets()[entry / outputs]);
  }

  @Override
  void timesHessian(int row, double[] products, int at) {
    for (int k = 0; k < outputs; k++) {
      products[at + k] *= curvature(row * outputs + k);
    }
  }

  @Override
  double[] diagonal() {
    return IntStream.range(0, scores.length).mapToDouble(this::curvature).toArray();
  }

  @Override
  double gain(int entry, double[] products) {
    return sides[entry] * products[entry];
  }

  /** If the slope at s′ lies beyond θ, convexity bounds the slack by (θ − ℓ′(s))·(s′ − s). */
  @Override
  double slack(int e) {
    double change = theta[e] - slopes[e];
    if (change == 0) {
      return 0;
    }
    double guess =
        Math.max(Math.abs(change), 4 * Math.ulp(theta[e])) / curvatures[e] + Math.ulp(scores[e]);
    for (double reach : REACHES) {
      double step = Math.copySign(reach * guess, change);
      if ((loss.slope(scores[e] + step, target(e)) - theta[e]) * Math.signum(change) >= 0) {
        return change * step;
      }
    }
    double kept = theta[e] / slopes[e];
    return kept >= 0 && kept <= 1
        ? loss.slack(scores[e], target(e), kept)
        : Double.POSITIVE_INFINITY;
  }
}
