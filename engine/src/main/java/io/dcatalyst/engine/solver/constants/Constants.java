package io.dcatalyst.engine.solver.constants;

import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.Overrides;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.host.Disclosure;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.solver.Diagnostics;
import io.dcatalyst.engine.solver.SolverContext;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.function.DoubleSupplier;

/**
 * The constants of f + (δ/2)‖x − z‖², in the paper's letters; the same bits on all agents. Each is
 * worked out, at the cost of rounds, when it is first asked for, so all agents must ask in the same
 * order. Findings get those of f itself.
 */
public final class Constants {
  /** The scope of a solver's memory that holds them. Solvers of one problem may share it. */
  public static final String SCOPE = "constants";

  // The fields of each agent's record.
  private static final int MU = 0;
  private static final int SMOOTHNESS = 1;
  private static final int ROW_SMOOTHNESS = 2;
  private static final int ROWS = 3;

  /** In the summary, after the least μ and the largest of the others. */
  private static final int MEAN_MU = 4;

  private final Curvature curvature;
  private final Collectives collectives;
  private final Memory memory;
  private final Overrides overrides;
  private final Diagnostics diagnostics;
  private final double delta;

  public Constants(SolverContext context, Curvature curvature, double delta) {
    this.curvature = curvature;
    this.delta = delta;
    collectives = context.collectives();
    memory = context.memory().scope(SCOPE);
    overrides = context.spec().get(Options.SET);
    diagnostics = context.diagnostics();
  }

  /** The strong convexity of the mean f. */
  public double mu() {
    return reported("mu", () -> summary()[MEAN_MU]);
  }

  public double muMin() {
    return reported("mu_min", () -> summary()[MU]);
  }

  /** The smoothness of the mean f. */
  public double l() {
    return reported(
        "L",
        () -> positive(memory.onceNumber("L", new SharedNorms(curvature, collectives)::ofMean)));
  }

  public double lMax() {
    return reported("L_max", () -> positive(summary()[SMOOTHNESS]));
  }

  /** The largest of the agents' mean smoothness of single rows. */
  public double lBar() {
    return reported("L_bar_max", () -> positive(summary()[ROW_SMOOTHNESS]));
  }

  /** The similarity max_i ‖∇²f_i − ∇²f‖, which δ does not change. */
  public double beta() {
    double beta =
        overrides.number(
            "beta",
            () ->
                collectives.masked()
                    ? betaBound()
                    : memory.onceNumber(
                        "beta", new SharedNorms(curvature, collectives)::ofDifferences));
    diagnostics.constant("beta", beta);
    return beta;
  }

  /** Measuring β shows each agent's own Hessian products, which masks are to hide. */
  private double betaBound() {
    return summary()[SMOOTHNESS] - summary()[MU];
  }

  /** The rows of the largest shard. */
  public int n() {
    return (int) summary()[ROWS];
  }

  /** The smoothness of this agent's own f_i; it differs between agents and costs no round. */
  public double ownL() {
    return positive(own()[SMOOTHNESS]) + delta;
  }

  public double ownMu() {
    return curvature.strongConvexity() + delta;
  }

  private double reported(String name, DoubleSupplier derived) {
    double value = overrides.number(name, derived);
    diagnostics.constant(name, value);
    return value + delta;
  }

  /** A function with no curvature at all is smooth with any constant. */
  private static double positive(double smoothness) {
    return smoothness == 0 ? 1 : smoothness;
  }

  private double[] own() {
    return memory.once(
        "own",
        () ->
            new double[] {
              curvature.strongConvexity(),
              curvature.smoothness(),
              curvature.meanRowSmoothness(),
              curvature.problem().data().rows()
            });
  }

  private double[] summary() {
    if (collectives.masked()) {
      return memory.once("summary", this::maskedSummary);
    }
    return new double[] {
      overAgents(MU).getMin(),
      overAgents(SMOOTHNESS).getMax(),
      overAgents(ROW_SMOOTHNESS).getMax(),
      overAgents(ROWS).getMax(),
      overAgents(MU).getAverage()
    };
  }

  private double[] maskedSummary() {
    double[] record = own().clone();
    record[MU] = -record[MU];
    double[] summary = Arrays.copyOf(collectives.maxima(Disclosure.CONSTANTS, record), MEAN_MU + 1);
    summary[MU] = Math.abs(summary[MU]);
    double[] mean = {own()[MU]};
    collectives.mean(Disclosure.CONSTANTS, mean);
    summary[MEAN_MU] = mean[0];
    return summary;
  }

  private DoubleSummaryStatistics overAgents(int field) {
    double[] all =
        memory.once(
            "all",
            () ->
                Arrays.stream(collectives.gather(Disclosure.CONSTANTS, own()).records())
                    .flatMapToDouble(Arrays::stream)
                    .toArray());
    DoubleSummaryStatistics statistics = new DoubleSummaryStatistics();
    for (int at = field; at < all.length; at += ROWS + 1) {
      statistics.accept(all[at]);
    }
    return statistics;
  }
}
