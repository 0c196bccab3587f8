package io.dcatalyst.engine.solver.auto;

import io.dcatalyst.engine.collective.Flood;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.collective.Exchange;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.solver.InnerMethod;
import io.dcatalyst.engine.solver.SolverContext;
import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.common.problem.Problem;

/**
 * SONATA with a quadratic surrogate B, which is also the metric of DCatalyst's proximal term:
 *
 * <pre>
 *   h        = argmin_p  y·(p − x) + ‖p − x‖²_B/2 + δ‖p − z‖²_B/2 + r(p)
 *   (x⁺, y⁺) = gossip(h, y + ∇f_i(h) − g)
 * </pre>
 *
 * A step that does not lower the objective is taken back. When that keeps happening, the agents
 * meet at one point with exact sums, and gossip more thoroughly from then on.
 */
final class AdaptiveSonata implements InnerMethod {
  private static final int FAILURES_BEFORE_MEETING = 6;

  private final Collectives collectives;
  private final Damping damping;
  private final ProgressEstimate forecast;
  private final StepAcceptance referee;
  private final GossipAccuracy mixing;
  private final Continuation continuation;
  private final CurvaturePlan plan;
  private final SharedCurvature curvature;
  private final MetricStore metrics;
  private final Secants secants;
  private final Iterate current;
  private final Iterate trial;
  private final double[] z;

  /** The best point whose objective is known exactly. */
  private final double[] refuge;

  private final Memory.Cell refugeObjective;
  private final Memory.Cell firstObjective;
  private final Memory.Cell firstGradientNorm;
  private Problem problem;

  /** Whether the trial point holds the local step from the present state. */
  private boolean planned;

  AdaptiveSonata(SolverContext context, Damping damping, ProgressEstimate forecast, Memory memory) {
    this.damping = damping;
    this.forecast = forecast;
    collectives = context.collectives();
    referee = new StepAcceptance(memory.scope("referee"));
    mixing = new GossipAccuracy(collectives.topology(), memory.scope("mixing"));
    continuation = new Continuation(context.problem(), memory.scope("continuation"));
    problem = continuation.problem();
    plan = new CurvaturePlan(context, memory.scope("plan"));
    curvature = new SharedCurvature(context, plan, memory.scope("curvature"));
    metrics = new MetricStore(problem, memory.scope("metric"));
    secants = new Secants(problem.dimension(), memory.scope("secants"));
    current = Iterate.in(memory.scope("point"), problem.dimension());
    trial = Iterate.in(new Memory(), problem.dimension());
    refuge = memory.once("refuge", () -> metrics.centred(context.start()));
    z = memory.once("z", refuge::clone);
    refugeObjective = memory.cell("refuge-objective", 0);
    firstObjective = memory.cell("first-objective", 0);
    firstGradientNorm = memory.cell("first-gradient-norm", 0);
    memory.onceDo("start", this::start);
  }

  private void start() {
    refugeObjective.set(meetAt(refuge));
    firstObjective.set(refugeObjective.get());
    firstGradientNorm.set(problem.stationarity(current.x(), current.y()));
  }

  @Override
  public double[] x() {
    return current.x();
  }

  @Override
  public void centreMoved(double[] from, double[] to) {
    Kernels.copy(to, z);
    planned = false;
  }

  @Override
  public void iterate() {
    double fall = firstObjective.get() / forecast.objective();
    if (careful() && continuation.worthStarting(fall)) {
      regroup();
      continuation.start(fall);
      enterStage();
    } else if (continuation.stageDone()) {
      continuation.nextStage();
      enterStage();
    } else if (!onDetour() && (forecast.stuck() || damping.keepsFailing(FAILURES_BEFORE_MEETING))) {
      regroup();
    } else {
      step();
    }
    planned = false;
  }

  /** A hard problem gets Newton's method as the textbooks have it, whatever the bytes. */
  private boolean careful() {
    return referee.provedHard() && plan.exact();
  }

  private void step() {
    double[] h = localStep();
    if (careful()) {
      LineSearch.adjust(problem, collectives, current, h);
    }
    trial.evaluate(problem);
    for (int i = 0; i < h.length; i++) {
      trial.y()[i] = current.y()[i] + (trial.g()[i] - current.g()[i]);
    }
    Exchange x = collectives.gossiping(mixing.polynomial(), trial.x());
    Exchange y = collectives.gossiping(mixing.polynomial(), trial.y());
    Flood flood = collectives.flooding(StepReport.local(problem, current, trial, estimateGap()));
    if (curvatureDue()) {
      SharedCurvature.Update update = curvature.share(problem.data(), h, x, y, flood);
      if (learn(StepReport.of(flood), true)) {
        adopt(update);
      }
    } else {
      collectives.run(x, y, flood);
      learn(StepReport.of(flood), false);
    }
  }

  private double[] localStep() {
    double[] h = trial.local();
    if (!planned) {
      // The two quadratic terms are one of weight 1 + δ around a point between x and z.
      double delta = damping.delta();
      for (int i = 0; i < h.length; i++) {
        h[i] = current.x()[i] + delta / (1 + delta) * (z[i] - current.x()[i]);
      }
      LocalStep.take(
          h, current.y(), 1 + delta, metrics.metric(), secants.pairs(), problem.penalty());
      planned = true;
    }
    return h;
  }

  private boolean curvatureDue() {
    return careful()
        ? !plan.constant()
        : plan.due() && damping.failures() == 0 && !forecast.endsWithin(2);
  }

  /** Returns whether the step was taken. */
  private boolean learn(StepReport report, boolean curvatureShared) {
    StepAcceptance.Ruling ruling = referee.judge(report, forecast.objective());
    if (careful()) {
      secants.clear();
      mixing.tighten(100);
    } else if (ruling.gossipTooLoose()) {
      mixing.tighten(4);
    } else if (report.finite() && !report.agentsDisagree()) {
      secants.add(current, trial);
    }
    plan.observe(report, ruling.taken(), curvatureShared, forecast.objective());
    forecast.observe(report, ruling.taken());
    continuation.observe(report, ruling.taken());
    if (ruling.taken()) {
      current.copyFrom(trial);
      current.settle(problem);
      damping.succeeded(report.share());
    } else {
      damping.failed();
    }
    return ruling.taken();
  }

  /** The gap that the stopping test would find at x, were y the exact gradient. */
  private double estimateGap() {
    double[] w = current.x();
    if (!problem.certifiable()) {
      double norm = problem.stationarity(w, current.y());
      return norm == 0 ? 0 : norm / firstGradientNorm.get();
    }
    double[] v = current.y().clone();
    Kernels.axpy(-problem.l2(), w, 0, v, 0, problem.layout().penalized());
    double objective = forecast.objective();
    double gap = problem.dualityGap(w, objective - problem.wholePenalty(w), v, 0);
    return gap == 0 ? 0 : gap / objective;
  }

  /** The safeguard: objectives at these meetings never rise, so the method cannot diverge. */
  private void regroup() {
    double[] w = agreedPoint();
    double objective = meetAt(w);
    if (objective <= refugeObjective.get() * (1 + 1e-12)) {
      Kernels.copy(w, refuge);
      refugeObjective.set(objective);
    } else {
      meetAt(refuge);
    }
    damping.restart();
    secants.clear();
    mixing.tighten(100);
    forecast.checked();
  }

  private void enterStage() {
    problem = continuation.problem();
    meetAt(agreedPoint());
    damping.reset();
    referee.cancelAllowance();
    forecast.reset();
  }

  private double[] agreedPoint() {
    double[] w = current.local().clone();
    collectives.adopt(w);
    return w;
  }

  /** Starts afresh from a point that all agents hold; returns the exact objective there. */
  private double meetAt(double[] w) {
    Kernels.copy(w, current.local());
    current.evaluate(problem);
    Kernels.copy(current.g(), current.y());
    double[] f = {current.f().get()};
    adopt(curvature.share(problem.data(), w, collectives.summing(current.y()), collectives.summing(f)));
    Kernels.scale(1.0 / collectives.size(), current.y());
    double objective = f[0] / collectives.size() + problem.penalty().value(w);
    forecast.start(objective);
    return objective;
  }

  private void adopt(SharedCurvature.Update update) {
    metrics.replace(update.diagonal(), update.blocks());
    if (update.supersedesSecants()) {
      secants.clear();
    }
  }

  /** Whether x now belongs to a softened problem, not the user's. */
  boolean onDetour() {
    return continuation.active();
  }

  /** A bold proposal is the next local step: usually better than the last, but not yet checked. */
  double[] proposal(boolean bold) {
    if (onDetour()) {
      return refuge;
    }
    return bold ? localStep() : current.local();
  }

  double[] correction(double[] w, double[] v) {
    double[] gradient = v.clone();
    Kernels.axpy(problem.l2(), w, 0, gradient, 0, problem.layout().penalized());
    return LocalStep.withinFace(w, gradient, metrics.metric(), problem.penalty());
  }
}
