package io.dcatalyst.engine.solver.auto;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.common.problem.Problem;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.collective.Exchange;
import io.dcatalyst.engine.curvature.ColumnMoments;
import io.dcatalyst.engine.host.Disclosure;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.solver.SolverContext;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/**
 * SONATA with a quadratic surrogate B, which is also the metric of DCatalyst's proximal term:
 *
 * <pre>
 *   h  = argmin_p  y·(p − x) + ‖p − x‖²_B/2 + δ‖p − z‖²_B/2 + r(p)
 *   x⁺ = h,   y⁺ = mean_i ∇f_i(h)
 * </pre>
 *
 * Its mixing is an exact mean, which takes fewer bytes than gossip and about as many rounds. {@link
 * LearnedCurvature} supplies B, {@link StepControl} δ, and {@link Restarts} steps in when progress
 * ends.
 */
final class AdaptiveSonata {
  private final Collectives collectives;
  private final Supplier<Problem> stage;
  private final LearnedCurvature curvature;
  private final StepControl control;
  private final Iterate current;
  private final Iterate trial;
  private final double[] z;

  /** Whether the trial point holds the local step from the present state. */
  private boolean planned;

  /** {@code stage} gives the problem to work on now. */
  AdaptiveSonata(
      SolverContext context,
      Supplier<Problem> stage,
      LearnedCurvature curvature,
      StepControl control,
      Memory memory) {
    this.stage = stage;
    this.curvature = curvature;
    this.control = control;
    collectives = context.collectives();
    current = Iterate.in(memory.scope("point"), context.problem().dimension());
    trial = Iterate.in(new Memory(), context.problem().dimension());
    z = memory.once("z", () -> curvature.centred(context.start()));
  }

  void iterate() {
    Problem problem = stage.get();
    double[] h = localStep();
    if (control.careful()) {
      LineSearch.adjust(problem, collectives, current, h);
    }
    trial.evaluate(problem);
    StepReport report =
        control.exchange(
            problem, current, trial, trial.agreeing(collectives), trial.averaging(collectives));
    if (control.accept(problem, report, current, trial)) {
      current.copyFrom(trial);
    }
    planned = false;
  }

  /** h. Its two quadratic terms are one of weight 1 + δ around a point between x and z. */
  double[] localStep() {
    double[] h = trial.local();
    if (!planned) {
      double delta = control.delta();
      for (int i = 0; i < h.length; i++) {
        h[i] = current.x()[i] + delta / (1 + delta) * (z[i] - current.x()[i]);
      }
      curvature.minimize(h, current.y(), 1 + delta);
      planned = true;
    }
    return h;
  }

  Iterate current() {
    return current;
  }

  /** The proximal term's centre, which at first is the start. */
  double[] centre() {
    return z;
  }

  void moveCentre(double[] to) {
    Kernels.copy(to, z);
    planned = false;
  }

  /** The first {@link #restartAt}, which also looks for offsets. */
  double start(double[] w) {
    ColumnMoments moments = new ColumnMoments(stage.get().data());
    double objective = restartAt(w, moments.summing(collectives));
    // The next Hessian will be centred. That is soon enough, if it is narrow and is to come.
    boolean soonEnough = curvature.plan().narrow() && !curvature.plan().constant();
    return curvature.adopt(moments) && !soonEnough ? restartAt(w) : objective;
  }

  /** Starts afresh, with exact sums, from a point that all agents hold; returns its objective. */
  double restartAt(double[] w) {
    return restartAt(w, List.of());
  }

  private double restartAt(double[] w, List<Exchange> others) {
    Problem problem = stage.get();
    Kernels.copy(w, current.local());
    current.evaluate(problem);

    double[] f = {current.f().get()};
    List<Exchange> sums = new ArrayList<>(others);
    sums.add(current.averaging(collectives));
    sums.add(collectives.summing(Disclosure.OBJECTIVE, f));
    curvature.share(problem.data(), w, sums.toArray(Exchange[]::new));
    curvature.adoptShared();

    planned = false;
    double objective = f[0] / collectives.size() + problem.penalty().value(w);
    control.restartedAt(objective);
    return objective;
  }
}
