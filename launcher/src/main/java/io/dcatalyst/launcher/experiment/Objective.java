package io.dcatalyst.launcher.experiment;

import io.dcatalyst.common.io.Decimals;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.StrengthList;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.engine.solver.method.HuberPenalty;

/**
 * One problem of an experiment. The last agent may have penalties of its own.
 *
 * @param rows how many of MNIST's first rows it uses
 */
record Objective(
    String loss,
    int rows,
    double l2,
    double lastL2,
    double l1,
    HuberPenalty huber,
    HuberPenalty lastHuber) {

  private static final HuberPenalty NO_HUBER = new HuberPenalty(0, 0);

  static Objective of(String loss, int rows, double l2, double l1) {
    return new Objective(loss, rows, l2, l2, l1, NO_HUBER, NO_HUBER);
  }

  Objective withLastL2(double value) {
    return new Objective(loss, rows, l2, value, l1, huber, lastHuber);
  }

  Objective withHuber(HuberPenalty others, HuberPenalty last) {
    return new Objective(loss, rows, l2, lastL2, l1, others, last);
  }

  boolean hasHuber() {
    return !huber.equals(NO_HUBER);
  }

  /** If so, the error is (1/m)Σ‖x_i − x*‖²; otherwise it is (1/m)Σu(x_i) − u*. */
  boolean stronglyConvex() {
    return l2 > 0;
  }

  double meanL2(int agents) {
    return l2 + (lastL2 - l2) / agents;
  }

  /** The same mean objective as {@code train} would be told it, but for a Huber penalty. */
  TrainingSpec spec(int agents) {
    return TrainingSpec.DEFAULTS
        .with(Options.LOSS, loss)
        .with(Options.L2, StrengthList.of(meanL2(agents)))
        .with(Options.L1, StrengthList.of(l1));
  }

  String describe() {
    return loss
        + " rows="
        + rows
        + " l2="
        + Decimals.significant(l2, 6)
        + (lastL2 == l2 ? "" : " last_l2=" + Decimals.significant(lastL2, 6))
        + " l1="
        + Decimals.significant(l1, 6)
        + (hasHuber() ? " huber last_gamma=" + Decimals.significant(lastHuber.gamma(), 6) : "");
  }
}
