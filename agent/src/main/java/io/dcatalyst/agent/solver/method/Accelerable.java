package io.dcatalyst.agent.solver.method;

import static io.dcatalyst.agent.solver.method.LocalProblem.atLeastOne;

import com.google.common.collect.Sets;
import io.dcatalyst.agent.solver.DCatalyst;
import io.dcatalyst.agent.solver.InnerMethod;
import io.dcatalyst.agent.solver.Schedule;
import io.dcatalyst.agent.solver.Solver;
import java.util.Set;
import java.util.function.LongToIntFunction;

/** An inner method, which users can run alone or, as {@code dcatalyst-NAME}, accelerated. */
public record Accelerable(
    String name, String summary, Set<Needs> needs, Set<String> parameters, Recipe recipe) {

  public Method alone() {
    return new Method(name, summary, needs, parameters, f -> new Alone(recipe.create(f)));
  }

  /** The proximal term makes every subproblem strongly convex, so that need goes. */
  public Method accelerated() {
    return new Method(
        "dcatalyst-" + name,
        "DCatalyst around " + name,
        Sets.difference(needs, Set.of(Needs.STRONGLY_CONVEX)),
        Sets.union(parameters, Set.of("delta", "inner_iterations")),
        this::accelerate);
  }

  private Solver accelerate(LocalProblem f) {
    double delta = f.number("delta", () -> Math.max(0, recipe.delta(f)));
    if (delta == 0) {
      f.context()
          .findings()
          .note("With delta at 0 there is nothing to accelerate, so " + name + " ran alone.");
      return new Alone(recipe.create(f));
    }
    double mu = recipe.mu(f);
    LongToIntFunction innerIterations;
    if (mu > 0 || f.isSet("inner_iterations")) {
      int fixed = f.count("inner_iterations", () -> recipe.innerIterations(f, delta));
      innerIterations = k -> fixed;
    } else {
      double factor = recipe.innerIterations(f, delta);
      innerIterations = k -> atLeastOne(factor * StrictMath.log1p((double) k));
    }
    Momentum momentum = new Momentum(mu / (mu + delta), Momentum.GOLDEN, f.memory());
    return outerLoop(f, delta, recipe, innerIterations, momentum);
  }

  /** {@link DCatalyst} around a method, for a δ above 0 and any tuning. */
  public static Solver outerLoop(
      LocalProblem f,
      double delta,
      Recipe recipe,
      LongToIntFunction innerIterations,
      Momentum momentum) {
    LocalProblem subproblem = f.withProximalTerm(delta);
    return new DCatalyst(
        new Recentred(recipe.create(subproblem), subproblem),
        new Tuning(innerIterations, momentum),
        f.context().memory().scope("outer"));
  }

  private record Tuning(LongToIntFunction iterations, Momentum sequence) implements Schedule {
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
