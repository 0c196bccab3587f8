package io.dcatalyst.engine.solver.auto;

import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.solver.Schedule;

/**
 * DCatalyst's δ, measured in the surrogate's own metric, and the momentum that goes with it. A step
 * that fails raises δ; steps that go as predicted lower it to 0, which leaves a quasi-Newton
 * method.
 */
final class Damping implements Schedule {
  private static final double LARGEST = 1e30;

  private final Memory.Cell delta;
  private final Memory.Cell failures;
  private final Memory.Cell restarted;

  Damping(Memory memory) {
    delta = memory.cell("delta", 0);
    failures = memory.cell("failures", 0);
    restarted = memory.cell("restarted", 0);
  }

  double delta() {
    return delta.get();
  }

  /** Whether another run of so many failures in a row has just ended. */
  boolean keepsFailing(int run) {
    return failures.count() > 0 && failures.count() % run == 0 && restarted.get() == 0;
  }

  /** In a row. */
  long failures() {
    return failures.count();
  }

  /** {@code share} is the decrease that came about, over the linear model's; 1/2 is ideal. */
  void succeeded(double share) {
    failures.set(0);
    restarted.set(0);
    scale(share > 0.25 ? Math.max(1e-3, Math.min(0.5, 1 - share)) : 1);
  }

  void reset() {
    delta.set(0);
    failures.set(0);
    restart();
  }

  /** After a jump that was no step, there is no momentum to keep. */
  void restart() {
    restarted.set(1);
  }

  void failed() {
    failures.add(1);
    restarted.set(0);
    scale(Math.scalb(1.0, (int) Math.min(10, failures.count())));
  }

  private void scale(double factor) {
    delta.set(Math.min(LARGEST, Math.max(0, (1 + delta.get()) * factor - 1)));
  }

  @Override
  public int innerIterations(long k) {
    return 1;
  }

  /** In the surrogate's metric, μ is about 1. */
  @Override
  public double momentum(long k) {
    double alpha = Math.sqrt(1 / (1 + delta.get()));
    return restarted.get() > 0 ? 0 : (1 - alpha) / (1 + alpha);
  }
}
