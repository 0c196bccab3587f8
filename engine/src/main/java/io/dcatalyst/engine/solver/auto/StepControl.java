package io.dcatalyst.engine.solver.auto;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.common.problem.Problem;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.collective.Exchange;
import io.dcatalyst.engine.collective.Gathering;
import io.dcatalyst.engine.collective.Polynomial;
import io.dcatalyst.engine.host.Disclosure;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.solver.SolverContext;

/** Judges each step, and adapts δ, the gossip and the curvature to it. The same on all agents. */
final class StepControl {
  private static final int FAILURES_BEFORE_RESTART = 6;

  private final Collectives collectives;
  private final Damping damping;
  private final ProgressEstimate progress;
  private final Continuation continuation;
  private final LearnedCurvature curvature;
  private final StepAcceptance acceptance;
  private final GossipAccuracy accuracy;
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
    accuracy = new GossipAccuracy(collectives.topology(), memory.scope("mixing"));
    firstObjective = memory.cell("first-objective", Double.NaN);
  }

  double delta() {
    return damping.delta();
  }

  Polynomial gossip() {
    return accuracy.polynomial();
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

  /** Runs a step's gossip. Its report rides along, and so does the curvature when that is due. */
  StepReport exchange(Problem problem, Iterate from, Iterate to, Exchange x, Exchange y) {
    Gathering records =
        collectives.gathering(
            Disclosure.OBJECTIVE,
            StepReport.local(problem, from, to, estimateGap(problem, from, to)));
    if (curvatureDue()) {
      curvature.share(problem.data(), to.local(), x, y, records);
    } else {
      collectives.run(x, y, records);
    }
    return StepReport.of(records);
  }

  private boolean curvatureDue() {
    CurvaturePlan plan = curvature.plan();
    return careful()
        ? !plan.constant()
        : plan.due() && damping.failures() == 0 && !progress.endsWithin(2);
  }

  /** The gap that the stopping test would find at x, were y the exact gradient. */
  private double estimateGap(Problem problem, Iterate at, Iterate next) {
    double objective = progress.objective();
    double gap;
    if (problem.certifiable()) {
      double[] v = at.y().clone();
      Kernels.axpy(-problem.l2(), at.x(), 0, v, 0, problem.layout().penalized());
      gap = problem.dualityGap(at.x(), objective - problem.wholePenalty(at.x()), v, 0);
    } else {
      // A Newton bound is about the Newton decrement.
      gap = (1 + delta()) * Math.abs(StepReport.linear(problem, at, next));
    }
    return gap == 0 ? 0 : gap / objective;
  }

  /** Learns from a step, and returns whether it stands. */
  boolean accept(StepReport report, Iterate from, Iterate to) {
    StepAcceptance.Decision decision = acceptance.judge(report, progress.objective());
    if (careful()) {
      distrustGossip();
    } else if (decision.gossipTooLoose()) {
      accuracy.tighten(4);
    } else if (report.finite() && !report.agentsDisagree() && !exploded(report)) {
      curvature.secants().add(from, to);
    }
    curvature.observe(report, decision.taken(), progress.objective());
    progress.observe(report, decision.taken());
    continuation.observe(report, decision.taken());
    if (decision.taken()) {
      damping.succeeded(report.share());
    } else {
      damping.failed();
    }
    return decision.taken();
  }

  /** Where curvature has no bound, that at the end of such a step says nothing of its start. */
  private boolean exploded(StepReport report) {
    return unbounded && report.objective() > 2 * progress.objective();
  }

  private void distrustGossip() {
    curvature.secants().clear();
    accuracy.tighten(100);
  }

  /** The agents hold one point, with its exact gradient and objective. */
  void restartedAt(double objective) {
    progress.start(objective);
    if (Double.isNaN(firstObjective.get())) {
      firstObjective.set(objective);
    }
  }

  /** After a restart for want of progress. */
  void recovered() {
    damping.restart();
    distrustGossip();
    progress.checked();
  }

  /** After a restart on another stage of the continuation. */
  void problemChanged() {
    damping.reset();
    acceptance.cancelAllowance();
    progress.reset();
  }
}
