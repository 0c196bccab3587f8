package io.dcatalyst.engine.catalog;

import io.dcatalyst.common.data.LibsvmReader;
import io.dcatalyst.common.data.RowBuffer;
import io.dcatalyst.common.data.RowSource;
import io.dcatalyst.common.graph.Topologies;
import io.dcatalyst.common.graph.Topology;
import io.dcatalyst.common.kernel.Workers;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.common.problem.Problem;
import io.dcatalyst.common.shard.Shard;
import io.dcatalyst.common.testing.TestData;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.host.Host;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.host.MemoryCluster;
import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.engine.plugin.Plugins;
import io.dcatalyst.engine.prepare.Site;
import io.dcatalyst.engine.prepare.Strengths;
import io.dcatalyst.engine.prepare.Survey;
import io.dcatalyst.engine.prepare.TrainingSet;
import io.dcatalyst.engine.solver.Diagnostics;
import io.dcatalyst.engine.solver.Solver;
import io.dcatalyst.engine.solver.SolverContext;
import io.dcatalyst.engine.testing.Runs;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Rows dealt in contiguous shards to agents in memory. */
record SmallCluster(Topology topology, List<Shard> shards) {
  static SmallCluster of(String dataSet, String graph, int agents) {
    return of(LibsvmReader.source(TestData.file(dataSet)), graph, agents);
  }

  static SmallCluster of(double[][] rows, double[] labels, String graph, int agents) {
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

  private static SmallCluster of(RowSource source, String graph, int agents) {
    return new SmallCluster(
        Topologies.create(graph, agents, "metropolis", 0), Runs.deal(source, "contiguous", agents));
  }

  /** From names and values in turn. */
  static TrainingSpec spec(String algorithm, Object... pairs) {
    Map<String, String> text = new HashMap<>(Map.of("algorithm", algorithm));
    for (int i = 0; i < pairs.length; i += 2) {
      text.put(pairs[i].toString(), pairs[i + 1].toString());
    }
    return TrainingSpec.fromText(text);
  }

  Outcome train(TrainingSpec spec) {
    return Runs.train(spec, shards, topology).get(0);
  }

  Shard shard(Host host) {
    return shards.get(host.network().id());
  }

  /** Runs a program on every agent's problem, with no stopping test. */
  <T> List<T> drive(TrainingSpec spec, Function<SolverContext, T> program) {
    return MemoryCluster.run(
        topology,
        host -> {
          Memory memory = host.memory();
          Collectives collectives = Collectives.over(host.network(), memory.scope("peers"));
          Survey survey =
              Survey.take(shard(host), Plugins.loss(spec).classifies(), spec, collectives, memory);
          Problem problem =
              TrainingSet.whole(
                      new Site(spec, shard(host), survey, Workers.NONE, n -> {}),
                      collectives,
                      new Memory())
                  .problem(Strengths.of(spec, survey.rows()));
          return program.apply(
              new SolverContext(
                  problem,
                  new double[problem.dimension()],
                  survey.rows(),
                  survey.entries(),
                  spec,
                  collectives,
                  memory.scope("solver"),
                  new Diagnostics()));
        });
  }

  static Solver solver(SolverContext context) {
    return Algorithms.named(context.spec().get(Options.ALGORITHM)).orElseThrow().create(context);
  }

  /** Runs some outer iterations, and returns x. */
  static double[] advance(Solver solver, int iterations) {
    for (int done = 0; done < iterations; ) {
      done += solver.step() ? 1 : 0;
    }
    return solver.x().clone();
  }
}
