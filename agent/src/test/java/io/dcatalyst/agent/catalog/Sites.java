package io.dcatalyst.agent.catalog;

import io.dcatalyst.agent.gossip.Peers;
import io.dcatalyst.agent.host.Host;
import io.dcatalyst.agent.host.Memory;
import io.dcatalyst.agent.host.Outcome;
import io.dcatalyst.agent.solver.Findings;
import io.dcatalyst.agent.solver.Solver;
import io.dcatalyst.agent.solver.SolverContext;
import io.dcatalyst.agent.testing.Runs;
import io.dcatalyst.agent.train.Problems;
import io.dcatalyst.agent.train.Survey;
import io.dcatalyst.agent.transport.memory.MemoryCluster;
import io.dcatalyst.common.data.LibsvmReader;
import io.dcatalyst.common.data.RowBuffer;
import io.dcatalyst.common.data.RowSource;
import io.dcatalyst.common.graph.Topologies;
import io.dcatalyst.common.graph.Topology;
import io.dcatalyst.common.kernel.Workers;
import io.dcatalyst.common.problem.Losses;
import io.dcatalyst.common.problem.Problem;
import io.dcatalyst.common.settings.Settings;
import io.dcatalyst.common.shard.Shard;
import io.dcatalyst.common.testing.Shared;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Rows dealt in contiguous shards to agents in memory. */
record Sites(Topology topology, List<Shard> shards) {
  static Sites of(String dataSet, String graph, int agents) {
    return of(LibsvmReader.source(Shared.dataSet(dataSet)), graph, agents);
  }

  static Sites of(double[][] rows, double[] labels, String graph, int agents) {
    RowSource source =
        sink -> {
          RowBuffer buffer = new RowBuffer(sink);
          for (int j = 0; j < rows.length; j++) {
            for (int k = 0; k < rows[j].length; k++) {
              buffer.addEntry(k + 1, rows[j][k]);
            }
            buffer.endRow(labels[j]);
          }
          buffer.flush();
          return List.of();
        };
    return of(source, graph, agents);
  }

  private static Sites of(RowSource source, String graph, int agents) {
    return new Sites(
        Topologies.create(graph, agents, "metropolis", 0), Runs.deal(source, "contiguous", agents));
  }

  /** From names and values in turn. */
  static Settings settings(String algorithm, Object... pairs) {
    Map<String, String> text = new HashMap<>(Map.of("algorithm", algorithm));
    for (int i = 0; i < pairs.length; i += 2) {
      text.put(pairs[i].toString(), pairs[i + 1].toString());
    }
    return Settings.fromText(text);
  }

  Outcome train(Settings settings) {
    return Runs.train(settings, shards, topology).get(0);
  }

  Shard shard(Host host) {
    return shards.get(host.network().id());
  }

  /** Runs a program on every agent's problem, with no stopping test. */
  <T> List<T> drive(Settings settings, Function<SolverContext, T> program) {
    return MemoryCluster.run(
        topology,
        host -> {
          Memory memory = host.memory();
          Peers peers = new Peers(host.network(), memory.scope("peers"));
          Survey survey =
              Survey.take(shard(host), Losses.of(settings).classifies(), settings, peers, memory);
          Problem problem = Problems.build(settings, shard(host), survey, Workers.NONE, n -> {});
          return program.apply(
              new SolverContext(
                  problem,
                  new double[problem.dimension()],
                  survey.rows(),
                  survey.entries(),
                  settings,
                  peers,
                  memory.scope("solver"),
                  new Findings()));
        });
  }

  static Solver solver(SolverContext context) {
    return Algorithms.named(context.settings().get(Settings.ALGORITHM))
        .orElseThrow()
        .create(context);
  }

  /** Runs some outer iterations, and returns x. */
  static double[] advance(Solver solver, int iterations) {
    for (int done = 0; done < iterations; ) {
      done += solver.step() ? 1 : 0;
    }
    return solver.x().clone();
  }
}
