package io.dcatalyst.engine.solver.auto;

import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.solver.Algorithm;
import io.dcatalyst.engine.solver.DCatalyst;
import io.dcatalyst.engine.solver.StoppingRule;
import io.dcatalyst.engine.solver.Solver;
import io.dcatalyst.engine.solver.SolverContext;
import io.dcatalyst.engine.solver.ProblemTraits;
import java.util.Optional;
import java.util.Set;

/** Puts the default solver together. It takes every problem, and has nothing to tune. */
public final class Auto implements Algorithm {
  @Override
  public String name() {
    return "auto";
  }

  @Override
  public String summary() {
    return "DCatalyst around SONATA with learned curvature and damping; nothing to tune";
  }

  @Override
  public Set<String> parameters() {
    return Set.of();
  }

  @Override
  public Optional<String> objection(ProblemTraits traits) {
    return Optional.empty();
  }

  @Override
  public Solver create(SolverContext context) {
    Memory memory = context.memory();
    Damping damping = new Damping(memory.scope("damping"));
    ProgressEstimate forecast = new ProgressEstimate(context, memory.scope("forecast"));
    AdaptiveSonata inner = new AdaptiveSonata(context, damping, forecast, memory.scope("inner"));
    DCatalyst outer = new DCatalyst(inner, damping, memory.scope("outer"));
    return new Guided(outer, inner, forecast);
  }

  private record Guided(DCatalyst outer, AdaptiveSonata inner, ProgressEstimate forecast)
      implements Solver, StoppingRule {
    @Override
    public boolean step() {
      return outer.step();
    }

    @Override
    public double[] x() {
      return outer.x();
    }

    @Override
    public Optional<StoppingRule> guide() {
      return Optional.of(this);
    }

    @Override
    public double objective() {
      return forecast.objective();
    }

    @Override
    public double estimatedGap() {
      return forecast.gap();
    }

    @Override
    public boolean worthTesting() {
      return forecast.worthTesting() && !inner.onDetour();
    }

    @Override
    public boolean stalled() {
      return forecast.stalled();
    }

    @Override
    public double[] proposal() {
      return inner.proposal(forecast.worthTesting() && !forecast.settled());
    }

    @Override
    public boolean settled() {
      return forecast.settled();
    }

    @Override
    public double[] correction(double[] w, double[] v) {
      return inner.correction(w, v);
    }

    @Override
    public void rejected(double gap) {
      forecast.testFailed(gap);
    }
  }
}
