package io.dcatalyst.launcher.run;

import io.dcatalyst.agent.job.AgentException;
import io.dcatalyst.agent.job.Job;
import io.dcatalyst.agent.job.WireMaps;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.data.Fingerprint;
import io.dcatalyst.launcher.data.Dealer;
import io.dcatalyst.proto.LoadReply;
import io.dcatalyst.proto.StartRequest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Puts a job on a cluster, and puts it back on an agent that has lost it. */
final class Submission implements JobWatcher.Keeper {
  private static final int LOAD_TRIES = 8;
  private static final Duration LOAD_PAUSE = Duration.ofMillis(250);

  private final Cluster cluster;
  private final Job job;

  private final @Nullable Dealer dealer;
  private final SortedMap<Integer, LoadReply> replies = new TreeMap<>();
  private Dealer.@Nullable Dealt dealt;
  private volatile Map<String, String> annotations = Map.of();
  private long upNanos;

  Submission(Cluster cluster, Job job, @Nullable Dealer dealer) {
    this.cluster = cluster;
    this.job = job;

    this.dealer = dealer;
  }

  static RuntimeException refusal(Cluster cluster, int id, AgentException cause) {
    String message = cluster.name(id) + ": " + cause.getMessage();
    if (cause.kind() == AgentException.Kind.BUSY) {
      message += ". Wait for that job to end, or cancel it";
    }
    return new ClusterException(message);
  }

  /** Gives every agent the job and its rows. None starts yet. */
  DataOrigin load(Consumer<String> events) {
    Set<Integer> all = new TreeSet<>();
    for (int id = 0; id < cluster.size(); id++) {
      all.add(id);
    }
    try {
      load(all, events);
    } catch (ClusterException.OutOfMemory e) {
      throw new InputException("while loading its rows, " + e.getMessage(), e);
    }
    DataOrigin origin = origin();
    annotations = origin.asAnnotations();
    return origin;
  }

  /** −1 if some site does not tell. */
  synchronized long rows() {
    return replies.values().stream()
        .mapToLong(LoadReply::getRows)
        .reduce(0, (all, more) -> all < 0 || more < 0 ? -1 : all + more);
  }

  /** When all agents were first there. */
  synchronized long upNanos() {
    return upNanos;
  }

  @Override
  public void reload(int id, Consumer<String> events) {
    load(Set.of(id), events);
  }

  @Override
  public void start(int id) {
    cluster
        .agent(id)
        .start(
            StartRequest.newBuilder()
                .setJobId(job.id())
                .addAllAnnotations(WireMaps.encode(annotations))
                .addAllNeighbours(cluster.addresses(job.topology().neighbours(id)))
                .build());
  }

  private synchronized void load(Set<Integer> agents, Consumer<String> events) {
    Waits waits = new Waits(cluster, events);
    Retries retries = new Retries(job.peerTimeout());
    Set<Integer> left = agents;
    for (int tries = 1; ; tries++) {
      SortedMap<Integer, String> missed = new TreeMap<>(loadOnce(left, waits));
      if (missed.isEmpty()) {
        return;
      }
      AgentThreads.sleep(LOAD_PAUSE.multipliedBy(tries));
      cluster.check();
      int id = missed.firstKey();
      // A local agent that is being restarted may take longer than the peer timeout.
      if (tries == LOAD_TRIES || (cluster.outlivesLauncher() && retries.failedForTooLong())) {
        throw new ClusterException(cluster.name(id) + " did not take the job: " + missed.get(id));
      }
      waits.forRetry(id, "its rows", String.valueOf(missed.get(id)));
      left = missed.keySet();
    }
  }

  private Map<Integer, String> loadOnce(Set<Integer> agents, Waits waits) {
    if (dealt != null && dealer != null && !dealer.repeatable()) {
      throw new ClusterException(
          cluster.name(agents.iterator().next())
              + " has lost its rows, and "
              + dealer.name()
              + " cannot be read twice");
    }
    try (Upload upload = new Upload(cluster, job, agents, waits)) {
      if (dealer != null) {
        Dealer.Dealt now = dealer.deal(cluster.size(), upload);
        if (dealt != null && !dealt.fingerprint().equals(now.fingerprint())) {
          throw new InputException(dealer.name() + " has changed during the run");
        }
        dealt = now;
      }
      replies.putAll(upload.finish(dealt == null ? List.of() : dealt.legends()));
      upNanos = upNanos == 0 ? upload.lastUpNanos() : upNanos;
      return upload.unreachable();
    }
  }

  private synchronized DataOrigin origin() {
    List<String> notes = new ArrayList<>(dealt == null ? List.of() : dealt.notes());
    List<String> fingerprints = new ArrayList<>();
    replies.forEach(
        (id, reply) -> {
          reply.getNotesList().forEach(note -> notes.add("Agent " + id + ": " + note));
          fingerprints.add(reply.getFingerprint());
        });
    if (dealer != null && dealt != null) {
      return new DataOrigin(dealer.name(), dealt.fingerprint(), dealer.sites().isEmpty(), notes);
    }

    return new DataOrigin("the agents' own files", Fingerprint.joint(fingerprints), false, notes);
  }
}
