package io.dcatalyst.launcher.cluster;

import io.dcatalyst.agent.job.AgentException;
import io.dcatalyst.launcher.cluster.ClusterStatus.Answer;
import io.dcatalyst.launcher.run.AgentThreads;
import io.dcatalyst.launcher.run.Cluster;
import io.dcatalyst.launcher.run.ClusterException;
import java.util.List;
import java.util.SortedSet;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.function.Consumer;

/** Ends whatever a cluster's agents are working on. */
public final class Cancellation {
  private Cancellation() {}

  /** Reports in sentences, and then throws if there is an agent that could not be told. */
  public static void cancelAll(Cluster cluster, Consumer<String> report) {
    ClusterStatus statuses = ClusterStatus.of(cluster);
    List<Answer> atWork = statuses.answers().stream().filter(Answer::isAtWork).toList();
    SortedSet<String> missed = new ConcurrentSkipListSet<>();
    statuses
        .silent()
        .forEach(agent -> missed.add(agent.name() + " was not told: " + agent.silence()));
    AgentThreads.forEach(
        "cancel",
        atWork.size(),
        k -> {
          Answer agent = atWork.get(k);
          try {
            cluster.agent(agent.id()).cancel(agent.status().getJobId());
          } catch (AgentException e) {
            if (e.kind() != AgentException.Kind.NO_SUCH_JOB) {
              missed.add(agent.name() + " was not told: " + e.getMessage());
            }
          }
        });
    atWork.stream()
        .map(agent -> agent.status().getJobId())
        .distinct()
        .forEach(id -> report.accept("Cancelled job " + id + ". Its checkpoints are kept."));
    if (!missed.isEmpty()) {
      throw new ClusterException(String.join("; ", missed));
    }
    if (atWork.isEmpty()) {
      report.accept("No job is running.");
    }
  }
}
