package io.dcatalyst.bench;

import io.dcatalyst.bench.Commands.Run;
import io.dcatalyst.common.graph.Topologies;
import io.dcatalyst.common.graph.Topology;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.common.shard.Shard;
import io.dcatalyst.engine.TrainingProgram;
import io.dcatalyst.engine.host.MemoryCluster;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryMXBean;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;

/** How time and heap grow with the rows, and rounds with the agents. */
final class Growth {
  private Growth() {}

  static void run(DataFiles files) throws IOException, InterruptedException {
    Commands commands = new Commands(files);
    ResultTable.start("rows", "file, MB", "seconds", "of them after start-up", "agents' heap, MB");
    for (int rows : new int[] {400_000, 4_000_000}) {
      Path data = files.generated(rows, 210);
      Run run =
          commands.onProcesses(data, List.of("--agents", "2"), Map.of("JAVA_OPTS", "-Xmx256m"));
      double startUp = run.result().get("seconds").get("startup").asDouble();
      ResultTable.row(
          ResultTable.count(rows),
          ResultTable.count((double) Files.size(data) / 1e6),
          ResultTable.number(run.seconds()),
          ResultTable.number(run.result().get("seconds").get("total").asDouble() - startUp),
          ResultTable.number(liveHeap(data) / 1e6));
    }
    ResultTable.end();
    ResultTable.start("agents", "degree", "diameter", "rounds", "MB sent by each");
    for (int agents : new int[] {8, 32, 256, 1000}) {
      Run run = commands.inMemory(files.set("a9a"), List.of("--agents", String.valueOf(agents)));
      Topology graph = Topologies.create("expander", agents, "metropolis", 0);
      ResultTable.row(
          String.valueOf(agents),
          String.valueOf(graph.neighbours(0).length),
          String.valueOf(graph.diameter()),
          run.roundsText(),
          ResultTable.number(run.megabytes() / agents));
    }
    ResultTable.end();
  }

  /** The most that stays reachable between the iterations of one agent with all the rows. */
  private static double liveHeap(Path data) {
    long before = usedAfterCollection();
    Shard shard = Shards.read(data);
    AtomicLong most = new AtomicLong();
    MemoryCluster.run(
        Topologies.create("complete", 1, "metropolis", 0),
        progress -> most.accumulateAndGet(usedAfterCollection(), Math::max),
        host ->
            TrainingProgram.run(
                TrainingSpec.DEFAULTS.withText(Options.SET, "outer_iterations=3"), shard, host));
    return (double) (most.get() - before);
  }

  private static long usedAfterCollection() {
    MemoryMXBean memory = ManagementFactory.getMemoryMXBean();
    memory.gc();
    return memory.getHeapMemoryUsage().getUsed();
  }
}
