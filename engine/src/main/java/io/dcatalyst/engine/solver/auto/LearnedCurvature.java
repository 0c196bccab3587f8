package io.dcatalyst.engine.solver.auto;

import io.dcatalyst.common.problem.DataTerm;
import io.dcatalyst.common.problem.Problem;
import io.dcatalyst.engine.collective.Exchange;
import io.dcatalyst.engine.curvature.ColumnMoments;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.solver.SolverContext;
import org.jspecify.annotations.Nullable;

/** The surrogate's B: a metric that all agents share, corrected by BFGS pairs. */
final class LearnedCurvature {
  private final Problem problem;
  private final CurvaturePlan plan;
  private final SharedCurvature shared;
  private final MetricStore metrics;
  private final Secants secants;

  /** Shared during the present step, and not yet adopted or dropped. */
  private SharedCurvature.@Nullable Update pending;

  LearnedCurvature(SolverContext context, Memory memory) {
    problem = context.problem();
    plan = new CurvaturePlan(context, memory.scope("plan"));
    shared = new SharedCurvature(context, plan, memory.scope("curvature"));
    metrics = new MetricStore(problem, memory.scope("metric"));
    secants = new Secants(problem.dimension(), memory.scope("secants"));
  }

  CurvaturePlan plan() {
    return plan;
  }

  Secants secants() {
    return secants;
  }

  double[] centred(double[] start) {
    return metrics.centred(start);
  }

  /** Replaces c with argmin_p y·(p − c) + (weight/2)‖p − c‖²_B + r(p). */
  void minimize(double[] c, double[] y, double weight) {
    LocalStep.take(c, y, weight, metrics.metric(), secants.pairs(), problem.penalty());
  }

  /** Sums the curvature at x, with other exchanges in the same messages. */
  void share(DataTerm data, double[] x, Exchange... others) {
    pending = shared.share(data, x, others);
  }

  /** Returns whether the columns have offsets, so that the metric in use is poor. */
  boolean adopt(ColumnMoments moments) {
    return shared.adopt(moments);
  }

  /** Ends a step. What was shared during it belongs to its point, and stands or falls with that. */
  void observe(StepReport report, boolean taken, double objective) {
    plan.observe(report, taken, pending != null, objective);
    if (taken) {
      adoptShared();
    }
    pending = null;
  }

  void adoptShared() {
    if (pending != null) {
      metrics.replace(pending.diagonal(), pending.blocks(), pending.means());
      if (pending.supersedesSecants()) {
        secants.clear();
      }
      pending = null;
    }
  }
}
