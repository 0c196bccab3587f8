package io.dcatalyst.engine.solver.auto;

import io.dcatalyst.common.problem.Problem;
import io.dcatalyst.engine.certificate.Certifier;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.collective.Exchange;
import io.dcatalyst.engine.host.Disclosure;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.solver.SolverContext;

/** Judges each step, and adapts δ and the curvature to it. The same on all agents. */
final class StepControl {
  private static final int FAILURES_BEFORE_RESTART = 6;

  private final Collectives collectives;
  private final Damping damping;
  private final ProgressEstimate progress;
  private final Continuation continuation;
  private final LearnedCurvature curvature;
  private final StepAcceptance acceptance;
  private final Memory.Cell onePoint;
  private final Memory.Cell firstObjective;
  private final boolean unbounded;

  StepControl(
      SolverContext context,
      Damping damping,
      ProgressEstimate progress,
      Continuation continuation,
      LearnedCurvature curvature,
      Memory memory) {
    this.damping = damping;
    this.progress = progress;
    this.continuation = continuation;
    this.curvature = curvature;
    collectives = context.collectives();
    unbounded = Double.isInfinite(context.problem().data().loss().maxCurvature());
    acceptance = new StepAcceptance(memory.scope("referee"));
    onePoint = memory.cell("one-point", 0);
    firstObjective = memory.cell("first-objective", Double.NaN);
  }

  double delta() {
    return damping.delta();
  }

  /** Whether the objective and y are exactly those of x. */
  boolean exact() {
    return onePoint.get() > 0;
  }

  /** A hard problem gets Newton's method as the textbooks have it, whatever the bytes. */
  boolean careful() {
    return acceptance.provedHard() && curvature.plan().exact();
  }

  boolean provedHard() {
    return acceptance.provedHard();
  }

  /** The first objective over the present one. */
  double fall() {
    return firstObjective.get() / progress.objective();
  }

  boolean stuck() {
    return progress.stuck() || damping.keepsFailing(FAILURES_BEFORE_RESTART);
  }

  /**
   * Runs a step's exchanges. Its report rides along, and so does the curvature when that is due.
   */
  StepReport exchange(Problem problem, Iterate from, Iterate to, Exchange x, Exchange y) {
    double[] record = StepReport.local(problem, from, to);
    Exchange report = collectives.summingSoon(Disclosure.OBJECTIVE, record);
    if (curvatureDue()) {
      curvature.share(problem.data(), to.local(), x, y, report);
    } else {
      collectives.run(x, y, report);
    }
    return StepReport.of(record, collectives.size());
  }

  private boolean curvatureDue() {
    CurvaturePlan plan = curvature.plan();
    return careful()
        ? !plan.constant()
        : plan.due() && damping.failures() == 0 && !progress.endsWithin(1);
  }

  /** Learns from a step, and returns whether it stands. */
  boolean accept(Problem problem, StepReport report, Iterate from, Iterate to) {
    boolean taken = acceptance.takes(report, progress.objective());
    if (careful()) {
      curvature.secants().clear();
    } else if (report.finite() && !exploded(report)) {
      curvature.secants().add(from, to);
    }
    curvature.observe(report, taken, progress.objective());
    double gap =
        taken || !problem.certifiable() ? estimateGap(problem, report, to) : progress.gap();
    progress.observe(report, taken, gap);
    continuation.observe(report, taken);
    if (taken) {
      onePoint.set(report.onePoint() ? 1 : 0);
      damping.succeeded(report.share());
    } else {
      damping.failed();
    }
    return taken;
  }

  /** About what the stopping test would find after the step; with no penalty, before it. */
  private double estimateGap(Problem problem, StepReport report, Iterate to) {
    if (problem.certifiable()) {
      return Certifier.fromGradient(problem, to.x(), report.objective(), to.y()).gap();
    }
    // A Newton bound is about the Newton decrement.
    return report.linear() == 0
        ? 0
        : (1 + delta()) * Math.abs(report.linear()) / progress.objective();
  }

  /** Where curvature has no bound, that at the end of such a step says nothing of its start. */
  private boolean exploded(StepReport report) {
    return unbounded && report.objective() > 2 * progress.objective();
  }

  /** The agents hold one point, with its exact gradient and objective. */
  void restartedAt(double objective) {
    progress.start(objective);
    onePoint.set(1);
    if (Double.isNaN(firstObjective.get())) {
      firstObjective.set(objective);
    }
  }

  /** After a restart for want of progress. */
  void recovered() {
    damping.restart();
    curvature.secants().clear();
    progress.checked();
  }

  /** After a restart on another stage of the continuation. */
  void problemChanged() {
    damping.reset();
    acceptance.cancelAllowance();
    progress.reset();
  }
}
