package io.dcatalyst.agent.train;

import io.dcatalyst.agent.gossip.Peers;
import io.dcatalyst.agent.host.Memory;
import io.dcatalyst.agent.host.Outcome.Status;
import io.dcatalyst.agent.solver.Algorithm;
import io.dcatalyst.agent.solver.Guide;
import io.dcatalyst.agent.solver.Solver;
import io.dcatalyst.agent.solver.SolverContext;
import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.common.settings.Settings;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Runs one solver on one problem until it is certified, out of budget or diverged. */
public final class Fit {
  /** An objective this many times the best one so far is divergence, not a detour. */
  private static final double BLOWN_UP = 1e12;

  private final SolverContext context;
  private final Peers peers;
  private final Solver solver;
  private final @Nullable Guide guide;
  private final Certifier certifier;
  private final TestSchedule schedule;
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

  /** How a fit ended, and its best point. */
  public record Result(Status status, Verdict verdict) {}

  /** {@code memory} is the fit's own scope, apart from the solver's. */
  public Fit(Algorithm algorithm, SolverContext context, Memory memory, Trace trace) {
    this.context = context;
    this.trace = trace;
    peers = context.peers();
    solver = algorithm.create(context);
    guide = solver.guide().orElse(null);
    certifier = new Certifier(context.problem(), peers, memory.scope("certifier"));
    Settings settings = context.settings();
    tolerance = settings.get(Settings.TOL);
    int testRounds = certifier.rounds(guide == null);
    lastRound = settings.get(Settings.MAX_ROUNDS) - testRounds;
    mostIterations =
        (long) settings.get(Settings.SET).number("outer_iterations", () -> Double.MAX_VALUE);
    schedule = new TestSchedule(testRounds, tolerance, peers.rounds(), memory.scope("schedule"));
    iterations = memory.cell("iterations", 0);
    longestStep = memory.cell("longest-step", peers.sumRounds());
    latestObjective = memory.cell("latest-objective", Double.NaN);
    latestGap = memory.cell("latest-gap", Double.NaN);
    bestObjective = memory.cell("best-objective", Double.POSITIVE_INFINITY);
    bestGap = memory.cell("best-gap", Double.NaN);
    best = memory.once("best", () -> context.start().clone());
  }

  public Result run(Runnable safePoint) {
    Optional<Status> status = Optional.empty();
    while (status.isEmpty()) {
      safePoint.run();
      status = advance();
    }
    return new Result(status.get(), new Verdict(best, bestObjective.get(), bestGap.get()));
  }

  private Optional<Status> advance() {
    boolean ended = !spent() && step();
    boolean last = spent() || (guide != null && guide.stalled());
    Optional<Status> status = Optional.empty();
    if (last || (guide == null ? ended && schedule.due(peers.rounds()) : guide.worthTesting())) {
      status = test(last);
    } else if (guide != null) {
      latestObjective.set(guide.objective());
      latestGap.set(guide.estimatedGap());
    }
    if (ended || status.isPresent()) {
      double gap = context.problem().certifiable() ? latestGap.get() : Double.NaN;
      trace.record(latestObjective.get(), gap, status.isPresent());
    }
    return status;
  }

  private boolean step() {
    long before = peers.rounds();
    boolean ended = solver.step();
    longestStep.set(Math.max(longestStep.get(), (double) (peers.rounds() - before)));
    iterations.add(ended ? 1 : 0);
    return ended;
  }

  /** Whether another step might leave no room for the last test. */
  private boolean spent() {
    return peers.rounds() + longestStep.count() > lastRound || iterations.count() >= mostIterations;
  }

  private Optional<Status> test(boolean last) {
    double[] w;
    if (guide == null) {
      w = certifier.agree(solver.x());
    } else {
      w = guide.proposal().clone();
      peers.adopt(w);
    }
    Verdict verdict = certifier.test(w);
    if (guide != null
        && guide.settled()
        && verdict.gap() > tolerance
        && context.problem().certifiable()
        && peers.rounds() + certifier.polishRounds() < lastRound) {
      verdict = certifier.polish(verdict, tolerance, guide::correction);
    }
    latestObjective.set(verdict.objective());
    latestGap.set(verdict.gap());
    boolean finite = Double.isFinite(verdict.objective());
    if (finite && verdict.gap() <= tolerance) {
      keep(verdict);
      return Optional.of(Status.CONVERGED);
    }
    if (!finite || (guide == null && verdict.objective() > BLOWN_UP * bestObjective.get())) {
      keepIfBetter(certifier.test(context.start()));
      return Optional.of(Status.DIVERGED);
    }
    keepIfBetter(verdict);
    if (last || spent()) {
      if (guide != null && guide.stalled()) {
        context
            .findings()
            .note("Rounding errors keep the gap above --tol; more rounds would not lower it.");
      }
      return Optional.of(Status.OUT_OF_BUDGET);
    }
    schedule.tested(peers.rounds(), verdict.gap());
    if (guide != null) {
      guide.rejected(verdict.gap());
    }
    return Optional.empty();
  }

  private void keepIfBetter(Verdict verdict) {
    // Near the optimum, objectives differ only by rounding, and the gap tells more.
    boolean tied = Math.abs(verdict.objective() / bestObjective.get() - 1) < 1e-13;
    if (tied ? verdict.gap() < bestGap.get() : verdict.objective() < bestObjective.get()) {
      keep(verdict);
    }
  }

  private void keep(Verdict verdict) {
    Kernels.copy(verdict.w(), best);
    bestObjective.set(verdict.objective());
    bestGap.set(verdict.gap());
  }
}
