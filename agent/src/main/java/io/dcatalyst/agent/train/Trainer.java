package io.dcatalyst.agent.train;

import io.dcatalyst.agent.catalog.Algorithms;
import io.dcatalyst.agent.gossip.Peers;
import io.dcatalyst.agent.host.Host;
import io.dcatalyst.agent.host.Memory;
import io.dcatalyst.agent.host.Outcome;
import io.dcatalyst.agent.solver.Algorithm;
import io.dcatalyst.agent.solver.Findings;
import io.dcatalyst.agent.solver.SolverContext;
import io.dcatalyst.common.kernel.Workers;
import io.dcatalyst.common.problem.Losses;
import io.dcatalyst.common.problem.Problem;
import io.dcatalyst.common.settings.Settings;
import io.dcatalyst.common.shard.Shard;
import java.util.Map;
import java.util.TreeMap;

/** The whole job of one agent. */
public final class Trainer {
  private Trainer() {}

  /** Refuses what is wrong whatever the data. */
  public static void check(Settings settings) {
    Losses.of(settings);
    Algorithms.choose(settings, Problems.traits(settings, 1));
  }

  public static Outcome run(Settings settings, Shard shard, Host host) {
    Memory memory = host.memory();
    Peers peers = new Peers(host.network(), memory.scope("peers"));
    Trace trace = new Trace(host, peers, memory.scope("trace"));
    Survey survey = Survey.take(shard, Losses.of(settings).classifies(), settings, peers, memory);
    Algorithm algorithm = Algorithms.choose(settings, Problems.traits(settings, survey.outputs()));
    Findings findings = new Findings();
    findings.constant("rho", peers.topology().rho());
    if (survey.indexBase() == 0 && settings.find(Settings.INDEX_BASE).isEmpty()) {
      findings.note("The data uses index 0, so all of it is read as zero-based.");
    }
    try (Workers workers = new Workers(host.threads())) {
      Problem problem = Problems.build(settings, shard, survey, workers, trace::countRowGradients);
      if (!problem.certifiable()) {
        findings.note(
            "With no penalty there is no certificate: the test is that the gradient's norm has"
                + " fallen to --tol times its norm at zero.");
      }
      SolverContext context =
          new SolverContext(
              problem,
              new double[problem.dimension()],
              survey.rows(),
              survey.entries(),
              settings,
              peers,
              memory.scope("solver"),
              findings);
      Fit.Result result =
          new Fit(algorithm, context, memory.scope("fit"), trace).run(host::safePoint);
      if (result.status() == Outcome.Status.DIVERGED) {
        findings.note(
            algorithm.name()
                + " diverged. Try a smaller step or more gossip_rounds with --set, features on a"
                + " smaller scale, or --algorithm auto.");
      }
      return new Outcome(
          result.status(),
          result.verdict().w(),
          survey.features(),
          survey.outputs(),
          problem.layout().intercept(),
          survey.labels(),
          survey.indexBase(),
          result.verdict().objective(),
          problem.certifiable() ? result.verdict().gap() : Double.NaN,
          peers.rounds(),
          peers.bytesSent(),
          trace.rowGradients(),
          survey.rowsByAgent(),
          new TreeMap<>(Map.of("l2", problem.l2(), "l1", Problems.l1(settings))),
          findings.constants(),
          Map.of(),
          findings.notes(),
          trace.rows());
    }
  }
}
