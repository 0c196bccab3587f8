package io.dcatalyst.engine.solver.splitting;

import io.dcatalyst.common.problem.Problem;
import io.dcatalyst.common.shard.FeatureIds;
import io.dcatalyst.engine.certificate.Certifier;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.collective.Overlap;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.solver.Algorithm;
import io.dcatalyst.engine.solver.DCatalyst;
import io.dcatalyst.engine.solver.ProblemTraits;
import io.dcatalyst.engine.solver.Schedule;
import io.dcatalyst.engine.solver.Solver;
import io.dcatalyst.engine.solver.SolverContext;
import io.dcatalyst.engine.solver.StoppingRule;
import java.util.Optional;
import java.util.Set;

/** Puts the solver for wide sparse data together. It has nothing to tune. */
public final class Splitting implements Algorithm {
  /** The most columns of which a fit keeps a Hessian. */
  public static final int MOST_COARSE_COLUMNS = 512;

  /** The iterations before ρ is first chosen anew. */
  static final int FIRST_ITERATIONS = 3;

  @Override
  public String name() {
    return "splitting";
  }

  @Override
  public String summary() {
    return "DCatalyst around consensus splitting on each agent's own features; auto's choice for wide data";
  }

  @Override
  public Set<String> parameters() {
    return Set.of();
  }

  @Override
  public Optional<String> objection(ProblemTraits traits) {
    return traits.penalizedByFeature()
        ? Optional.empty()
        : Optional.of("needs a penalty, and takes neither --groups nor --penalty");
  }

  @Override
  public boolean holdsOwnFeatures() {
    return true;
  }

  @Override
  public Solver create(SolverContext context) {
    Memory memory = context.memory();
    Collectives collectives = context.collectives();
    Problem mean = context.problem();
    // The other methods take the mean of the agents' losses, and this one their sum.
    Problem part =
        new Problem(mean.data().times(1.0 / collectives.size()), mean.l2(), mean.penalty());
    FeatureIds all = FeatureIds.range(0, mean.layout().features());
    Overlap overlap =
        context.overlap().orElseGet(() -> collectives.overlap(all, memory.scope("overlap")));
    Shares shares = new Shares(part, overlap, collectives.size());
    GapForecast forecast = new GapForecast(memory.scope("forecast"));
    DualCertifier certifier = new DualCertifier(part, shares, collectives, overlap);
    ConsensusSplitting inner =
        new ConsensusSplitting(context, part, overlap, shares, forecast, certifier);
    DCatalyst outer = new DCatalyst(inner, new Lengthening(), memory.scope("outer"));

    return new Solver() {
      @Override
      public boolean step() {
        return outer.step();
      }

      @Override
      public double[] x() {
        return outer.x();
      }

      @Override
      public Optional<StoppingRule> stoppingRule(Certifier unused) {
        return Optional.of(new DualStopping(context, inner, forecast, certifier));
      }
    };
  }

  /**
   * Each outer iteration chooses ρ anew. That matters while the curvature still changes, and later
   * costs the extrapolation its history. The proximal term is so light that its centre needs no
   * momentum.
   */
  private static final class Lengthening implements Schedule {
    private static final int SECOND = 6;
    private static final int LONGEST = 24;

    @Override
    public int innerIterations(long k) {
      return k == 0 ? FIRST_ITERATIONS : k == 1 ? SECOND : LONGEST;
    }

    @Override
    public double momentum(long k) {
      return 0;
    }
  }
}
