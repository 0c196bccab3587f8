package io.dcatalyst.engine.solver.auto;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.engine.certificate.Certificate;
import io.dcatalyst.engine.certificate.Certifier;
import io.dcatalyst.engine.certificate.NewtonStep;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.solver.Solver;
import io.dcatalyst.engine.solver.SolverContext;
import io.dcatalyst.engine.solver.StoppingRule;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Newton's method with exact sums and an exact line search: the last resort for a smooth problem on
 * which SONATA has failed. Its steps are those of the certificate, so it sees through what hides
 * them there, such as one row with a huge cell.
 */
final class ExactNewton implements Solver, StoppingRule {
  /** So many steps in a row that gain less than a rounding error mean that nothing is left. */
  private static final int MOST_IDLE_STEPS = 12;

  private final SolverContext context;
  private final Certifier certifier;
  private final double tolerance;
  private final double[] w;
  private final double[] best;
  private final Memory.Cell objective;
  private final Memory.Cell gap;
  private final Memory.Cell idle;

  /** Of the present w, if the latest step has tested it. */
  private @Nullable Certificate passed;

  /** {@code start} is the same on all agents. */
  ExactNewton(SolverContext context, Supplier<double[]> start, Memory memory) {
    this.context = context;
    tolerance = context.spec().get(Options.TOL);
    certifier = new Certifier(context.problem(), context.collectives(), tolerance, new Memory());
    w = memory.once("w", start);
    best = memory.once("best", w::clone);
    objective = memory.cell("objective", Double.POSITIVE_INFINITY);
    gap = memory.cell("gap", 1);
    idle = memory.cell("idle", 0);
  }

  static boolean hasBegun(Memory memory) {
    return memory.find("w").isPresent();
  }

  @Override
  public boolean step() {
    Collectives collectives = context.collectives();
    long lastRound = context.spec().get(Options.MAX_ROUNDS) - rounds();
    Certifier.NewtonTest test = certifier.newtonTest(w.clone(), lastRound - collectives.rounds());
    Certificate certificate = test.certificate();
    boolean gained = certificate.objective() < objective.get() * (1 - 1e-12);
    idle.set(gained ? 0 : idle.get() + 1);
    if (certificate.objective() <= objective.get()) {
      objective.set(certificate.objective());
      Kernels.copy(w, best);
    }
    gap.set(certificate.gap());
    passed = certificate.passes(tolerance) ? certificate : null;
    for (NewtonStep step : passed == null ? test.steps() : List.<NewtonStep>of()) {
      double length = ExactLineSearch.length(context.problem(), collectives, w, step, lastRound);
      if (length > 0) {
        Kernels.axpy(length, step.direction(), w);
      }
    }
    return true;
  }

  @Override
  public double[] x() {
    return w;
  }

  @Override
  public int rounds() {
    return Math.max(certifier.testRounds(), 3 * context.collectives().sumRounds());
  }

  @Override
  public boolean due(boolean iterationEnded) {
    return passed != null;
  }

  @Override
  public Certificate certify(long roundsLeft) {
    return passed != null
        ? passed
        : certifier.test((idle.get() > 0 ? best : w).clone(), roundsLeft);
  }

  @Override
  public void rejected(double found) {}

  @Override
  public boolean stalled() {
    return idle.get() >= MOST_IDLE_STEPS;
  }

  @Override
  public Optional<Estimate> estimate() {
    return Optional.of(new Estimate(objective.get(), gap.get()))
        .filter(known -> Double.isFinite(known.objective()));
  }
}
