package io.dcatalyst.engine.fit;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.engine.certificate.Certificate;
import io.dcatalyst.engine.certificate.Certifier;
import io.dcatalyst.engine.certificate.Degeneracy;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.host.Outcome.Status;
import io.dcatalyst.engine.solver.Algorithm;
import io.dcatalyst.engine.solver.Solver;
import io.dcatalyst.engine.solver.SolverContext;
import io.dcatalyst.engine.solver.StoppingRule;
import java.util.Optional;
import java.util.function.Supplier;

/** Runs one solver on one problem until it is certified, out of budget or diverged. */
public final class Fit {
  private final Collectives collectives;
  private final Solver solver;
  private final Supplier<StoppingRule> rule;
  private final Supplier<Certificate> atStart;
  private final Trace trace;
  private final double tolerance;
  private final long lastRound;
  private final long mostIterations;
  private final Memory.Cell iterations;
  private final Memory.Cell longestStep;
  private final Memory.Cell latestObjective;
  private final Memory.Cell latestGap;
  private final Memory.Cell bestObjective;
  private final Memory.Cell bestGap;
  private final double[] best;

  /** Of the latest test. Every fit ends with one, so it need not be saved. */
  private Degeneracy degeneracy = Degeneracy.NONE;

  private Optional<Status> ending = Optional.empty();

  /**
   * A solver, and how to test it.
   *
   * @param rule asked anew after every step
   * @param atStart what to fall back on if the solver diverges
   */
  public record Subject(
      Solver solver, Supplier<StoppingRule> rule, double[] start, Supplier<Certificate> atStart) {}

  /** How a fit ended, and its best point. */
  public record Result(Status status, Certificate certificate) {}

  /** {@code memory} is the fit's own scope, apart from the solver's. */
  public Fit(Algorithm algorithm, SolverContext context, Memory memory, Trace trace) {
    this(
        certified(algorithm.create(context), context, memory),
        context.spec(),
        context.collectives(),
        memory,
        trace);
  }

  public Fit(
      Subject subject, TrainingSpec spec, Collectives collectives, Memory memory, Trace trace) {
    this.collectives = collectives;
    this.trace = trace;
    solver = subject.solver();
    rule = subject.rule();
    atStart = subject.atStart();
    tolerance = spec.get(Options.TOL);
    lastRound = spec.get(Options.MAX_ROUNDS);
    mostIterations =
        (long) spec.get(Options.SET).number("outer_iterations", () -> Double.MAX_VALUE);

    iterations = memory.cell("iterations", 0);
    longestStep = memory.cell("longest-step", collectives.sumRounds());
    latestObjective = memory.cell("latest-objective", Double.NaN);
    latestGap = memory.cell("latest-gap", Double.NaN);
    bestObjective = memory.cell("best-objective", Double.POSITIVE_INFINITY);
    bestGap = memory.cell("best-gap", Double.NaN);
    best = memory.once("best", () -> subject.start().clone());
  }

  private static Subject certified(Solver solver, SolverContext context, Memory memory) {
    Certifier certifier =
        new Certifier(
            context.problem(),
            context.collectives(),
            context.spec().get(Options.TOL),
            memory.scope("certifier"));
    CertificateSchedule schedule =
        new CertificateSchedule(solver, certifier, context, memory.scope("schedule"));
    return new Subject(
        solver,
        () -> solver.stoppingRule(certifier).orElse(schedule),
        context.start(),
        () -> solver.stoppingRule(certifier).orElse(schedule).test(context.start(), certifier));
  }

  /** This agent's iterate; read-only. */
  public double[] x() {
    return solver.x();
  }

  /** Runs up to so many iterations in all, and says whether the fit has yet to end. */
  public boolean outlasts(long most, Runnable safePoint) {
    while (ending.isEmpty() && iterations.count() < most) {
      safePoint.run();
      ending = advance();
    }
    return ending.isEmpty();
  }

  public Result run(Runnable safePoint) {
    outlasts(Long.MAX_VALUE, safePoint);
    double gap = degeneracy.endsFit() ? Double.NaN : bestGap.get();
    return new Result(
        ending.orElseThrow(), new Certificate(best, bestObjective.get(), gap, degeneracy));
  }

  private Optional<Status> advance() {
    boolean ended = !spent() && step();
    StoppingRule rule = this.rule.get();
    boolean last = spent() || rule.stalled();
    Optional<Status> status = Optional.empty();
    if (last || rule.due(ended)) {
      status = test(rule, last);
    } else {
      rule.estimate().ifPresent(estimate -> observe(estimate.objective(), estimate.gap()));
    }
    if (ended || status.isPresent()) {
      trace.record(latestObjective.get(), latestGap.get(), status.isPresent());
    }
    return status;
  }

  private boolean step() {
    long before = collectives.rounds();
    boolean ended = solver.step();
    longestStep.set(Math.max(longestStep.get(), (double) (collectives.rounds() - before)));
    iterations.add(ended ? 1 : 0);
    return ended;
  }

  /** Whether another step might leave no room for the last test. */
  private boolean spent() {
    return collectives.rounds() + longestStep.count() + rule.get().rounds() > lastRound
        || iterations.count() >= mostIterations;
  }

  private Optional<Status> test(StoppingRule rule, boolean last) {
    Certificate certificate = rule.certify(lastRound - collectives.rounds());
    observe(certificate.objective(), certificate.gap());
    degeneracy = certificate.degeneracy();
    if (certificate.passes(tolerance)) {
      keep(certificate);
      return Optional.of(Status.CONVERGED);
    }
    if (!Double.isFinite(certificate.objective())
        || rule.diverged(certificate.objective(), bestObjective.get())) {
      keepIfBetter(atStart.get());
      return Optional.of(Status.DIVERGED);
    }
    keepIfBetter(certificate);
    if (rule.stalled()) {
      return Optional.of(Status.STALLED);
    }
    if (last || spent()) {
      return Optional.of(Status.OUT_OF_BUDGET);
    }
    rule.rejected(certificate.gap());
    return Optional.empty();
  }

  private void observe(double objective, double gap) {
    latestObjective.set(objective);
    latestGap.set(gap);
  }

  private void keepIfBetter(Certificate certificate) {
    // Near the optimum, objectives differ only by rounding, and the gap tells more.
    boolean tied = Math.abs(certificate.objective() / bestObjective.get() - 1) < 1e-13;
    if (tied ? certificate.gap() < bestGap.get() : certificate.objective() < bestObjective.get()) {
      keep(certificate);
    }
  }

  private void keep(Certificate certificate) {
    Kernels.copy(certificate.w(), best);
    bestObjective.set(certificate.objective());
    bestGap.set(certificate.gap());
  }
}
