package io.dcatalyst.launcher.experiment;

import io.dcatalyst.agent.catalog.Algorithms;
import io.dcatalyst.agent.constants.Constants;
import io.dcatalyst.agent.gossip.Peers;
import io.dcatalyst.agent.host.Host;
import io.dcatalyst.agent.host.Memory;
import io.dcatalyst.agent.solver.Algorithm;
import io.dcatalyst.agent.solver.Findings;
import io.dcatalyst.agent.solver.Guide;
import io.dcatalyst.agent.solver.Solver;
import io.dcatalyst.agent.solver.SolverContext;
import io.dcatalyst.agent.solver.method.LocalProblem;
import io.dcatalyst.agent.solver.method.Method;
import io.dcatalyst.agent.transport.memory.MemoryCluster;
import io.dcatalyst.common.problem.Problem;
import io.dcatalyst.common.settings.Settings;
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
final class Race {
  private final Testbed bed;
  private final long seed;
  private final List<Map<String, double[]>> prepared = new ArrayList<>();
  private final Map<String, Double> constants;

  Race(Testbed bed, long seed, boolean withSimilarity) {
    this.bed = bed;
    this.seed = seed;
    LongAdder work = new LongAdder();
    List<SolverContext> agents =
        MemoryCluster.run(bed.topology(), host -> prepare(host, work, withSimilarity));
    agents.forEach(context -> prepared.add(context.memory().contents()));
    constants = new LinkedHashMap<>(agents.get(0).findings().constants());
    constants.put("rho", bed.topology().rho());
    constants.put("set_up_rounds", (double) agents.get(0).peers().rounds());
    constants.put("set_up_passes", work.doubleValue() / bed.objective().rows());
  }

  Map<String, Double> constants() {
    return constants;
  }

  private SolverContext prepare(Host host, LongAdder work, boolean withSimilarity) {
    int id = host.network().id();
    SolverContext context =
        context(host, bed.problem(id, work::add), Settings.DEFAULTS, new Memory());
    Constants c = new LocalProblem(context, bed.huber(id)).constants();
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

  private SolverContext context(Host host, Problem problem, Settings settings, Memory memory) {
    return new SolverContext(
        problem,
        new double[problem.dimension()],
        bed.objective().rows(),
        bed.entries(),
        settings,
        new Peers(host.network(), new Memory()),
        memory,
        new Findings());
  }

  Curve run(Contender contender, Budget budget, Referee referee, Consumer<Curve.Point> progress) {
    Settings settings =
        bed.objective()
            .settings(bed.agents())
            .with(Settings.SEED, seed)
            .with(Settings.TOL, Double.MIN_NORMAL)
            .withText(Settings.SET, contender.overrides());
    Algorithm algorithm = Algorithms.named(contender.algorithm()).orElseThrow();
    Observer observer = new Observer(bed, referee, budget, progress);
    MemoryCluster.run(
        bed.topology(),
        host -> {
          compete(host, algorithm, settings, observer.seat(host));
          return true;
        });
    double l = constants.getOrDefault("L", Double.NaN);
    return new Curve(contender.label(), contender.overrides(), observer.points(l));
  }

  private void compete(Host host, Algorithm algorithm, Settings settings, Observer.Seat seat) {
    int id = host.network().id();
    Problem problem = bed.problem(id, seat::countRowGradients);
    if (!(algorithm instanceof Method)) {
      // Only the published methods know of penalties that differ; the mean objective is the same.
      problem = new Problem(problem.data(), settings.get(Settings.L2), problem.penalty());
    }
    SolverContext context = context(host, problem, settings, new Memory(prepared.get(id)));
    boolean goOn = seat.measure(0, context.start(), context.peers());
    Solver solver =
        algorithm instanceof Method method
            ? method.factory().apply(new LocalProblem(context, bed.huber(id)))
            : algorithm.create(context);
    for (long steps = 1; goOn; steps++) {
      solver.step();
      boolean stalled = solver.guide().map(Guide::stalled).orElse(false);
      if (stalled || seat.due(steps, context.peers())) {
        goOn = seat.measure(steps, solver.x(), context.peers()) && !stalled;
      }
    }
  }
}
