package io.dcatalyst.engine.solver.method;

import static io.dcatalyst.engine.solver.method.LocalProblem.atLeastOne;

import com.google.common.collect.Sets;
import io.dcatalyst.engine.solver.DCatalyst;
import io.dcatalyst.engine.solver.InnerMethod;
import io.dcatalyst.engine.solver.Schedule;
import io.dcatalyst.engine.solver.Solver;
import java.util.Set;
import java.util.function.LongToIntFunction;

/** An inner method, which users can run alone or, as {@code dcatalyst-NAME}, accelerated. */
public record Accelerable(
    String name, String summary, Set<Requirement> needs, Set<String> parameters, Tuning tuning) {

  public AlgorithmDefinition alone() {
    return new AlgorithmDefinition(
        name, summary, needs, parameters, f -> new Unaccelerated(tuning.create(f)));
  }

  /** The proximal term makes every subproblem strongly convex, so that need goes. */
  public AlgorithmDefinition accelerated() {
    return new AlgorithmDefinition(
        "dcatalyst-" + name,
        "DCatalyst around " + name,
        Sets.difference(needs, Set.of(Requirement.STRONGLY_CONVEX)),
        Sets.union(parameters, Set.of("delta", "inner_iterations")),
        this::accelerate);
  }

  private Solver accelerate(LocalProblem f) {
    double delta = f.number("delta", () -> Math.max(0, tuning.delta(f)));
    if (delta == 0) {
      f.context()
          .diagnostics()
          .note("With delta at 0 there is nothing to accelerate, so " + name + " ran alone.");
      return new Unaccelerated(tuning.create(f));
    }
    double mu = tuning.mu(f);
    LongToIntFunction innerIterations;
    if (mu > 0 || f.isSet("inner_iterations")) {
      int fixed = f.count("inner_iterations", () -> tuning.innerIterations(f, delta));
      innerIterations = k -> fixed;
    } else {
      double factor = tuning.innerIterations(f, delta);
      innerIterations = k -> atLeastOne(factor * StrictMath.log1p((double) k));
    }
    Momentum momentum = new Momentum(mu / (mu + delta), Momentum.GOLDEN, f.memory());
    return outerLoop(f, delta, tuning, innerIterations, momentum);
  }

  /** {@link DCatalyst} around a method, for a δ above 0 and any tuning. */
  public static Solver outerLoop(
      LocalProblem f,
      double delta,
      Tuning tuning,
      LongToIntFunction innerIterations,
      Momentum momentum) {
    LocalProblem subproblem = f.withProximalTerm(delta);
    return new DCatalyst(
        new Recentred(tuning.create(subproblem), subproblem),
        new FixedSchedule(innerIterations, momentum),
        f.context().memory().scope("outer"));
  }

  private record FixedSchedule(LongToIntFunction iterations, Momentum sequence)
      implements Schedule {
    @Override
    public int innerIterations(long k) {
      return iterations.applyAsInt(k);
    }

    @Override
    public double momentum(long k) {
      return sequence.next();
    }
  }

  /** Moves the subproblem's centre before the method hears of it. */
  private record Recentred(InnerMethod inner, LocalProblem subproblem) implements InnerMethod {
    @Override
    public void iterate() {
      inner.iterate();
    }

    @Override
    public double[] x() {
      return inner.x();
    }

    @Override
    public void centreMoved(double[] from, double[] to) {
      subproblem.moveCentre(to);
      inner.centreMoved(from, to);
    }
  }
}
