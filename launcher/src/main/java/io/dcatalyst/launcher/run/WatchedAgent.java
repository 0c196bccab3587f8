package io.dcatalyst.launcher.run;

import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.proto.AgentStatus;
import io.dcatalyst.proto.Neighbour;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** What a {@link JobWatcher} knows of one agent. Only the watching thread uses it. */
final class WatchedAgent {
  final int id;
  AgentStatus status = AgentStatus.getDefaultInstance();
  @Nullable Outcome outcome;
  boolean hasWeights;
  long seenNanos = System.nanoTime();

  /** Why the last call failed; empty if it did not. */
  String silence = "";

  private final SortedSet<Integer> peers = new TreeSet<>();

  WatchedAgent(int id) {
    this.id = id;
  }

  void saw(AgentStatus latest) {
    status = latest;
    seenNanos = System.nanoTime();
    silence = "";
    for (Neighbour neighbour : latest.getNeighboursList()) {
      if (neighbour.getHeard()) {
        peers.add(neighbour.getAgent());
      }
    }
  }

  boolean hasFailed() {
    return status.getState() == AgentStatus.State.FAILED;
  }

  AgentReport report(long rows, int restartsByLauncher) {
    Map<Integer, Double> waitedFor = new TreeMap<>();
    for (Neighbour neighbour : status.getNeighboursList()) {
      waitedFor.put(neighbour.getAgent(), neighbour.getWaitedSeconds());
    }
    return new AgentReport(
        id,
        status.getPid(),
        rows,
        List.copyOf(peers),
        Math.max(restartsByLauncher, status.getRestarts()),
        outcome != null ? outcome.bytesSent() : status.getProgress().getBytesSent(),
        outcome != null ? outcome.rowGradients() : status.getProgress().getRowGradients(),
        status.getWaitedSeconds(),
        waitedFor,
        status.getCheckpoints(),
        status.getCheckpointSeconds());
  }
}
