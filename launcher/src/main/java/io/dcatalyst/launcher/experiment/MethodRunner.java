package io.dcatalyst.launcher.experiment;

import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.common.problem.Problem;
import io.dcatalyst.engine.catalog.Algorithms;
import io.dcatalyst.engine.certificate.Certifier;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.host.Host;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.host.MemoryCluster;
import io.dcatalyst.engine.solver.Algorithm;
import io.dcatalyst.engine.solver.Diagnostics;
import io.dcatalyst.engine.solver.Solver;
import io.dcatalyst.engine.solver.SolverContext;
import io.dcatalyst.engine.solver.StoppingRule;
import io.dcatalyst.engine.solver.constants.Constants;
import io.dcatalyst.engine.solver.method.AlgorithmDefinition;
import io.dcatalyst.engine.solver.method.LocalProblem;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;

/**
 * Runs methods on one testbed, with no stopping test. The paper takes its constants as given, so
 * the agents work them out once, before any curve starts counting.
 */
final class MethodRunner {
  private final DistributedProblem distributed;
  private final long seed;
  private final List<Map<String, double[]>> prepared = new ArrayList<>();
  private final Map<String, Double> constants;

  MethodRunner(DistributedProblem distributed, long seed, boolean withSimilarity) {
    this.distributed = distributed;
    this.seed = seed;
    LongAdder work = new LongAdder();
    List<SolverContext> agents =
        MemoryCluster.run(distributed.topology(), host -> prepare(host, work, withSimilarity));
    agents.forEach(context -> prepared.add(context.memory().contents()));
    constants = new LinkedHashMap<>(agents.get(0).diagnostics().constants());
    constants.put("rho", distributed.topology().rho());
    constants.put("set_up_rounds", (double) agents.get(0).collectives().rounds());
    constants.put("set_up_passes", work.doubleValue() / distributed.objective().rows());
  }

  Map<String, Double> constants() {
    return constants;
  }

  private SolverContext prepare(Host host, LongAdder work, boolean withSimilarity) {
    int id = host.network().id();
    SolverContext context =
        context(host, distributed.problem(id, work::add), TrainingSpec.DEFAULTS, new Memory());
    Constants c = new LocalProblem(context, distributed.huber(id)).constants();
    // Asking for a constant works it out, and reports it.
    c.mu();
    c.muMin();
    c.l();
    c.lMax();
    c.lBar();
    if (withSimilarity) {
      c.beta();
    }
    return context;
  }

  private SolverContext context(Host host, Problem problem, TrainingSpec spec, Memory memory) {
    return new SolverContext(
        problem,
        new double[problem.dimension()],
        distributed.objective().rows(),
        distributed.entries(),
        spec,
        Collectives.over(host.network(), new Memory()),
        memory,
        new Diagnostics());
  }

  Curve run(
      MethodSetting contender,
      Budget budget,
      CentralOptimum optimum,
      Consumer<Curve.Point> progress) {
    TrainingSpec spec =
        distributed
            .objective()
            .spec(distributed.agents())
            .with(Options.SEED, seed)
            .with(Options.TOL, Double.MIN_NORMAL)
            .withText(Options.SET, contender.overrides());
    Algorithm algorithm = Algorithms.named(contender.algorithm()).orElseThrow();
    Observer observer = new Observer(distributed, optimum, budget, progress);
    MemoryCluster.run(
        distributed.topology(),
        host -> {
          compete(host, algorithm, spec, observer.probe(host));
          return true;
        });
    double l = constants.getOrDefault("L", Double.NaN);
    return new Curve(contender.label(), contender.overrides(), observer.points(l));
  }

  private void compete(Host host, Algorithm algorithm, TrainingSpec spec, Observer.Probe probe) {
    int id = host.network().id();
    Problem problem = distributed.problem(id, probe::countRowGradients);
    if (!(algorithm instanceof AlgorithmDefinition)) {
      // Only the published methods know of penalties that differ; the mean objective is the same.
      problem = new Problem(problem.data(), spec.get(Options.L2).only(), problem.penalty());
    }
    SolverContext context = context(host, problem, spec, new Memory(prepared.get(id)));
    boolean goOn = probe.measure(0, context.start(), context.collectives());
    Solver solver =
        algorithm instanceof AlgorithmDefinition method
            ? method.factory().apply(new LocalProblem(context, distributed.huber(id)))
            : algorithm.create(context);
    Certifier certifier =
        new Certifier(problem, context.collectives(), spec.get(Options.TOL), new Memory());
    for (long steps = 1; goOn; steps++) {
      solver.step();
      boolean stalled = solver.stoppingRule(certifier).map(StoppingRule::stalled).orElse(false);
      if (stalled || probe.due(steps, context.collectives())) {
        goOn = probe.measure(steps, solver.x(), context.collectives()) && !stalled;
      }
    }
  }
}
