package io.dcatalyst.agent.solver.auto;

import io.dcatalyst.agent.gossip.Flood;
import io.dcatalyst.agent.gossip.Peers;
import io.dcatalyst.agent.gossip.Protocol;
import io.dcatalyst.agent.host.Memory;
import io.dcatalyst.agent.solver.InnerMethod;
import io.dcatalyst.agent.solver.SolverContext;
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

  private final Problem problem;
  private final Peers peers;
  private final Damping damping;
  private final Forecast forecast;
  private final Mixing mixing;
  private final SharedCurvature curvature;
  private final Secants secants;
  private final Point current;
  private final Point trial;
  private final double[] z;

  /** The best point whose objective is known exactly. */
  private final double[] refuge;

  private final Memory.Cell refugeObjective;
  private final Memory.Cell firstGradientNorm;
  private final Memory.Cell allowance;
  private final Memory.Cell lastLinear;

  /** Whether the trial point holds the local step from the present state. */
  private boolean planned;

  AdaptiveSonata(SolverContext context, Damping damping, Forecast forecast, Memory memory) {
    this.damping = damping;
    this.forecast = forecast;
    problem = context.problem();
    peers = context.peers();
    int dimension = problem.dimension();
    mixing = new Mixing(peers.topology(), memory);
    curvature = new SharedCurvature(context, memory.scope("curvature"));
    secants = new Secants(dimension, problem.penalty().isZero(), memory.scope("secants"));
    current = Point.in(memory.scope("point"), dimension);
    trial = Point.in(new Memory(), dimension);
    refuge = memory.once("refuge", () -> curvature.centred(context.start()));
    z = memory.once("z", refuge::clone);
    refugeObjective = memory.cell("refuge-objective", Double.POSITIVE_INFINITY);
    firstGradientNorm = memory.cell("first-gradient-norm", 0);
    allowance = memory.cell("allowance", 0);
    lastLinear = memory.cell("last-linear", 0);
    memory.onceDo(
        "start",
        () -> {
          refugeObjective.set(meetAt(refuge));
          firstGradientNorm.set(problem.stationarity(current.x(), current.y()));
        });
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

  /** The next local step is usually better than the last, but nobody has checked it yet. */
  double[] proposal(boolean bold) {
    return bold ? plan() : current.local();
  }

  private double[] plan() {
    if (!planned) {
      // The two quadratic terms are one of weight 1 + δ around a point between x and z.
      double delta = damping.delta();
      double[] h = trial.local();
      for (int i = 0; i < h.length; i++) {
        h[i] = current.x()[i] + delta / (1 + delta) * (z[i] - current.x()[i]);
      }
      LocalStep.take(h, current.y(), 1 + delta, curvature.metric(), secants, problem.penalty());
      planned = true;
    }
    return trial.local();
  }

  @Override
  public void iterate() {
    if (forecast.stuck() || damping.keepsFailing(FAILURES_BEFORE_MEETING)) {
      regroup();
    } else {
      step();
    }
    planned = false;
  }

  private void step() {
    plan();
    trial.evaluate(problem);
    for (int i = 0; i < z.length; i++) {
      trial.y()[i] = current.y()[i] + (trial.g()[i] - current.g()[i]);
    }
    Flood flood = peers.flooding(StepReport.local(problem, current, trial, estimateGap()));
    Protocol x = peers.gossiping(mixing.polynomial(), trial.x());
    Protocol y = peers.gossiping(mixing.polynomial(), trial.y());
    SharedCurvature.Update update = null;
    if (curvature.due() && damping.failures() == 0 && !forecast.endsWithin(2)) {
      update = curvature.share(trial.local(), x, y, flood);
    } else {
      peers.run(x, y, flood);
    }
    StepReport report = StepReport.of(flood);
    if (judge(report) && update != null) {
      adopt(update);
    }
  }

  /** Learns from a step, and returns whether it was taken. */
  private boolean judge(StepReport report) {
    // After a long step, what is left of the tracker's error can outweigh the next one. Going on
    // is what removes that error, so rises are allowed as long as they die out geometrically.
    boolean taken =
        report.acceptable(allowance.get()) && report.objective() <= 2 * forecast.objective();
    allowance.set(0.1 * Math.max(allowance.get(), taken ? -0.1 * report.change() : 0));
    if (report.finite() && !report.agentsDisagree()) {
      secants.add(current, trial);
    }
    if (report.agentsDisagree() && Math.abs(report.linear()) > 0.1 * lastLinear.get()) {
      mixing.tighten(4);
    }
    lastLinear.set(Math.abs(report.linear()));
    curvature.aged(-report.linear() / forecast.objective());
    forecast.observe(report, taken);
    if (taken) {
      current.copyFrom(trial);
      current.settle(problem);
      damping.succeeded(report.share());
    } else {
      damping.failed();
    }
    return taken;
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

  /** The safeguard: objectives at meetings never rise, so the method cannot diverge. */
  private void regroup() {
    double[] w = current.local().clone();
    peers.adopt(w);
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

  /** Starts afresh from a point that all agents hold; returns the exact objective there. */
  private double meetAt(double[] w) {
    Kernels.copy(w, current.local());
    current.evaluate(problem);
    Kernels.copy(current.g(), current.y());
    double[] f = {current.f().get()};
    adopt(curvature.share(w, peers.summing(current.y()), peers.summing(f)));
    Kernels.scale(1.0 / peers.size(), current.y());
    double objective = f[0] / peers.size() + problem.penalty().value(w);
    forecast.start(objective);
    return objective;
  }

  private void adopt(SharedCurvature.Update update) {
    curvature.adopt(update);
    if (update.supersedesSecants()) {
      secants.keepNewest(0);
    }
  }
}
