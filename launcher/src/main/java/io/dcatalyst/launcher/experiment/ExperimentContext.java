package io.dcatalyst.launcher.experiment;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Suppliers;
import io.dcatalyst.common.graph.Topologies;
import io.dcatalyst.common.graph.Topology;
import io.dcatalyst.engine.solver.method.Spectrum;
import java.util.Map;
import java.util.function.Supplier;

/** Where one experiment's problems are set up and measured, at the paper's size or a small one. */
final class ExperimentContext {
  static final int ROWS = 60_000;
  private static final int AGENTS = 30;

  // A quick run keeps this share of the rows and of each budget.
  private static final int QUICK_AGENTS = 6;
  private static final int QUICK_ROWS_DIVISOR = 50;
  private static final int QUICK_BUDGET_DIVISOR = 20;

  private final Supplier<Mnist> mnist;
  private final boolean quick;
  private final long seed;
  private final String graph;
  private final Topology topology;
  private final ExperimentCsv csv;
  private final StatusLine status;

  ExperimentContext(
      Supplier<Mnist> mnist, boolean quick, long seed, ExperimentCsv csv, StatusLine status) {
    this.mnist = mnist;
    this.quick = quick;
    this.seed = seed;
    this.csv = csv;
    this.status = status;
    // A small graph has to be denser to mix as well, which the methods' tuning relies on.
    graph = quick ? "erdos-renyi:0.8" : "erdos-renyi:0.5";
    topology = Topologies.create(graph, quick ? QUICK_AGENTS : AGENTS, "metropolis", seed);
  }

  static int rows(int paperRows, boolean quick) {
    return quick ? Math.max(2 * QUICK_AGENTS, paperRows / QUICK_ROWS_DIVISOR) : paperRows;
  }

  /** How many rows stand for this many of the paper's. */
  int rows(int paperRows) {
    return rows(paperRows, quick);
  }

  String graph() {
    return graph;
  }

  int agents() {
    return topology.size();
  }

  Trial trial(Objective objective, Budget budget) {
    return new Trial(objective, budget, false);
  }

  /** The same with β, which is dear. */
  Trial trialWithSimilarity(Objective objective, Budget budget) {
    return new Trial(objective, budget, true);
  }

  /** One problem. Nothing is built until the CSV files lack a measurement. */
  final class Trial {
    private final Objective objective;
    private final Budget budget;
    private final String name;
    private final Supplier<MethodRunner> runner;
    private final Supplier<CentralOptimum> optimum;
    private final Map<String, Double> constants;

    private Trial(Objective objective, Budget full, boolean withSimilarity) {
      this.objective = objective;
      int divisor = quick ? QUICK_BUDGET_DIVISOR : 1;
      budget = new Budget(full.error(), full.rounds() / divisor, full.passes() / divisor);
      name = objective.describe() + " agents=" + agents() + " seed=" + seed;
      Supplier<DistributedProblem> problem =
          Suppliers.memoize(
              () ->
                  new DistributedProblem(
                      objective, topology, mnist.get().shards(objective.rows(), agents())));
      runner = Suppliers.memoize(() -> new MethodRunner(problem.get(), seed, withSimilarity));
      optimum = Suppliers.memoize(() -> new CentralOptimum(problem.get(), accuracy()));
      status.show("constants of " + objective.describe(), 0);
      constants = csv.constants(name, () -> runner.get().constants());
    }

    /**
     * For the central solver's last step, so that its error lies far below those to be measured.
     */
    private double accuracy() {
      double mu = objective.meanL2(agents());
      return 1e-5 * budget.error() * (objective.stronglyConvex() ? Math.min(1, mu * mu / 10) : 0.1);
    }

    Objective objective() {
      return objective;
    }

    /** The error at which runs stop. */
    double target() {
      return budget.error();
    }

    /** Where two curves are compared: at the target, or the lowest error that both end at. */
    double sharedLevel(Curve first, Curve second) {
      return Math.max(target(), Math.max(first.last().error(), second.last().error()));
    }

    double constant(String constant) {
      return requireNonNull(constants.get(constant), constant);
    }

    /** The graph's condition number. */
    double chi() {
      return Spectrum.of(topology).chi();
    }

    /** The rows of the largest shard. */
    int shardRows() {
      return (objective.rows() + agents() - 1) / agents();
    }

    /** A constant over μ, such as κ_g for {@code L}. */
    double overMu(String constant) {
      return constant(constant) / constant("mu");
    }

    Curve run(MethodSetting method) {
      Curve curve = csv.curve(name, method, budget, () -> measure(method));
      status.finished(curve);
      return curve;
    }

    private Curve measure(MethodSetting method) {
      status.show("the optimum of " + objective.describe(), 0);
      return runner
          .get()
          .run(method, budget, optimum.get(), point -> status.show(method, point, budget));
    }
  }
}
