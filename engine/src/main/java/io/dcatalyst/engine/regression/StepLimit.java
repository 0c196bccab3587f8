package io.dcatalyst.engine.regression;

import io.dcatalyst.engine.host.Memory;

/** Safeguards Newton's method in one variable: the reach doubles on a run, and halves on a turn. */
final class StepLimit {
  private static final double FIRST_REACH = 2;

  private final Memory.Cell reach;
  private final Memory.Cell last;

  StepLimit(Memory memory) {
    reach = memory.cell("reach", FIRST_REACH);
    last = memory.cell("last-step", 0);
  }

  void reset() {
    reach.set(FIRST_REACH);
    last.set(0);
  }

  /** The step to take for the one that is wanted, which may be infinite. */
  double limit(double wanted) {
    if (Math.abs(last.get()) == reach.get()) {
      reach.set(reach.get() * (wanted * last.get() > 0 ? 2 : 0.5));
    } else if (wanted * last.get() < 0 && Math.abs(wanted) > Math.abs(last.get()) / 2) {
      reach.set(Math.abs(last.get()) / 2);
    }
    last.set(Math.max(-reach.get(), Math.min(reach.get(), wanted)));
    return last.get();
  }
}
