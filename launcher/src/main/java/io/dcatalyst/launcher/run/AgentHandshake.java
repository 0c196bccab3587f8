package io.dcatalyst.launcher.run;

import com.google.common.util.concurrent.Uninterruptibles;
import io.dcatalyst.agent.job.AgentException;
import io.dcatalyst.common.io.Durations;
import io.dcatalyst.proto.AgentStatus;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.function.Consumer;
import java.util.function.IntConsumer;

/** Dealings with agents that are services, before a job and after it. */
public final class AgentHandshake {
  private static final Duration RETRY = Duration.ofMillis(300);
  private static final Duration MENTION_AFTER = Duration.ofSeconds(3);
  private static final Duration FAREWELL = Duration.ofSeconds(3);

  private AgentHandshake() {}

  /** Waits for all agents, which may start in any order, and refuses a busy cluster. */
  static void awaitFree(Cluster cluster, Duration patience, Consumer<String> events) {
    cluster.expectLoad();
    List<AgentStatus> statuses = awaitAll(cluster, patience, events);
    Set<String> failedJobs = new HashSet<>();
    for (int id = 0; id < cluster.size(); id++) {
      if (statuses.get(id).getState() == AgentStatus.State.FAILED
          && !isLeftOut(statuses.get(id), statuses)) {
        failedJobs.add(statuses.get(id).getJobId());
      }
    }
    for (int id = 0; id < cluster.size(); id++) {
      AgentStatus status = statuses.get(id);
      // An agent that came back too late runs a job that the others have given up.
      boolean live =
          status.getState() == AgentStatus.State.LOADING
              || (status.getState() == AgentStatus.State.RUNNING
                  && !failedJobs.contains(status.getJobId())
                  && !isLeftOut(status, statuses));
      if (live) {
        throw Submission.refusal(
            cluster,
            id,
            new AgentException(
                AgentException.Kind.BUSY, "it is busy with job " + status.getJobId()));
      }
    }
    tellAll(
        cluster,
        id -> {
          AgentStatus status = statuses.get(id);
          if (status.getState() != AgentStatus.State.IDLE
              && !status.getReleased()
              && (status.getState() != AgentStatus.State.LOADED
                  || failedJobs.contains(status.getJobId()))) {
            cluster.agent(id).release(status.getJobId());
          }
        });
  }

  /** Whether others have gone on with its job without this agent, which may not know yet. */
  private static boolean isLeftOut(AgentStatus agent, List<AgentStatus> all) {
    return all.stream()
        .anyMatch(
            other ->
                other.getLeftOutList().contains(agent.getAgent())
                    && other.getJobId().equals(agent.getJobId()));
  }

  /** Waits until every agent has answered. Events come one at a time. */
  public static List<AgentStatus> awaitAll(
      Cluster cluster, Duration patience, Consumer<String> events) {
    AgentStatus[] statuses = new AgentStatus[cluster.size()];
    Consumer<String> inTurn =
        event -> {
          synchronized (statuses) {
            events.accept(event);
          }
        };
    AgentThreads.forEach(
        "greet", cluster.size(), id -> statuses[id] = awaitStatus(cluster, id, patience, inTurn));
    return List.of(statuses);
  }

  private static AgentStatus awaitStatus(
      Cluster cluster, int id, Duration patience, Consumer<String> events) {
    long start = System.nanoTime();
    boolean mentioned = false;
    while (true) {
      try {
        return cluster.agent(id).status(Duration.ZERO, false);
      } catch (AgentException e) {
        long waited = System.nanoTime() - start;
        if (e.kind() != AgentException.Kind.UNREACHABLE) {
          throw Submission.refusal(cluster, id, e);
        }
        if (waited > patience.toNanos()) {
          throw new ClusterException(
              cluster.name(id)
                  + " was not reached within "
                  + Durations.format(patience)
                  + ": "
                  + e.getMessage());
        }
        if (waited > MENTION_AFTER.toNanos() && !mentioned) {
          mentioned = true;
          events.accept("waiting for " + cluster.name(id) + ": " + e.getMessage());
        }
        AgentThreads.sleep(RETRY);
      }
    }
  }

  /** Makes a call that may fail or be cut short, on every agent, even on an interrupted thread. */
  public static void tellAll(Cluster cluster, IntConsumer call) {
    CountDownLatch done = new CountDownLatch(cluster.size());
    IntConsumer quietly =
        id -> {
          try {
            call.accept(id);
          } finally {
            done.countDown();
          }
        };
    try (AgentThreads unused = new AgentThreads("tell", cluster.size(), quietly)) {
      boolean unusedInTime = Uninterruptibles.awaitUninterruptibly(done, FAREWELL);
    }
  }
}
