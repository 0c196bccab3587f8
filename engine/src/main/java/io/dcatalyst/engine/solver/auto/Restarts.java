package io.dcatalyst.engine.solver.auto;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.host.Disclosure;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.solver.InnerMethod;
import io.dcatalyst.engine.solver.SolverContext;

/**
 * The safeguard around SONATA's steps. When they get nowhere, the agents restart from one point
 * with exact sums. Objectives at restarts never rise, so the method cannot diverge. It also moves a
 * {@link Continuation} from stage to stage.
 */
final class Restarts implements InnerMethod {
  private final Collectives collectives;
  private final AdaptiveSonata sonata;
  private final StepControl control;
  private final Continuation continuation;

  /** The best point whose objective is known exactly. */
  private final double[] incumbent;

  private final Memory.Cell incumbentObjective;

  Restarts(
      SolverContext context,
      AdaptiveSonata sonata,
      StepControl control,
      Continuation continuation,
      Memory memory) {
    this.sonata = sonata;
    this.control = control;
    this.continuation = continuation;
    collectives = context.collectives();
    incumbent = memory.once("refuge", () -> sonata.centre().clone());
    incumbentObjective = memory.cell("refuge-objective", 0);
    memory.onceDo("start", () -> incumbentObjective.set(sonata.start(incumbent)));
  }

  @Override
  public void iterate() {
    double fall = control.fall();
    if (control.careful() && continuation.worthStarting(fall)) {
      restart();
      continuation.start(fall);
      enterStage();
    } else if (continuation.stageDone()) {
      continuation.nextStage();
      enterStage();
    } else if (!softened() && control.stuck()) {
      restart();
    } else {
      sonata.iterate();
    }
  }

  private void restart() {
    double[] w = agreedPoint();
    double objective = sonata.restartAt(w);
    if (objective <= incumbentObjective.get() * (1 + 1e-12)) {
      Kernels.copy(w, incumbent);
      incumbentObjective.set(objective);
    } else {
      sonata.restartAt(incumbent);
    }
    control.recovered();
  }

  private void enterStage() {
    sonata.restartAt(agreedPoint());
    control.problemChanged();
  }

  private double[] agreedPoint() {
    return collectives.broadcast(Disclosure.MODEL, sonata.current().local());
  }

  Iterate current() {
    return sonata.current();
  }

  @Override
  public double[] x() {
    return sonata.current().x();
  }

  @Override
  public void centreMoved(double[] from, double[] to) {
    sonata.moveCentre(to);
  }

  /** A point for another method to go on from; the same on all agents. */
  double[] bestPoint() {
    return softened() ? incumbent.clone() : agreedPoint();
  }

  /** Whether x now belongs to a softened problem, not the user's. */
  boolean softened() {
    return continuation.active();
  }

  /**
   * This agent's candidate for the model, with exact zeros. The next local step is usually better
   * than the last, but not yet checked.
   */
  double[] candidate(boolean stepAhead) {
    if (softened()) {
      return incumbent;
    }
    return stepAhead ? sonata.localStep() : sonata.current().local();
  }
}
