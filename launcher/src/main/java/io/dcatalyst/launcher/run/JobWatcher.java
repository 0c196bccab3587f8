package io.dcatalyst.launcher.run;

import io.dcatalyst.agent.checkpoint.StorageException;
import io.dcatalyst.agent.job.AgentControl;
import io.dcatalyst.agent.job.AgentException;
import io.dcatalyst.agent.job.ProgressCodec;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.io.Durations;
import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.proto.AgentStatus;
import io.dcatalyst.proto.Failure;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Follows a job to its end and collects the result. Whether an agent is gone is for its neighbours
 * to say: one that only the launcher cannot reach does the job no harm.
 */
public final class JobWatcher {
  /** What the launcher that submitted the job can do for an agent. */
  interface Keeper {
    /** Starts the job there, or only tells the agent where its neighbours are now. */
    void start(int id);

    void reload(int id, Consumer<String> events);
  }

  private static final Duration PROGRESS_PERIOD = Duration.ofMillis(400);
  private static final Duration STATUS_PERIOD = Duration.ofSeconds(2);
  private static final Duration PAUSE = Duration.ofMillis(100);

  /** For a failure to spread, so that all who were cut off can say from whom. */
  private static final Duration SETTLING = Duration.ofMillis(1500);

  private final Cluster cluster;
  private final String jobId;
  private final int quorum;
  private final Duration peerTimeout;
  private final TrainListener listener;
  private final @Nullable Keeper keeper;
  private final Queue<String> events;
  private final Waits waits;

  /** Pollers hand their findings to the watching thread, which alone has what is known of each. */
  private final BlockingQueue<Runnable> findings;

  private final List<WatchedAgent> watched = new ArrayList<>();
  private final Set<String> notes = new LinkedHashSet<>();
  private final Set<Integer> leftOut = ConcurrentHashMap.newKeySet();
  private long shownRounds = -1;
  private long troubleNanos;
  private long checkedNanos = System.nanoTime();

  /** Attaches to a job that another launcher has started. */
  public JobWatcher(
      Cluster cluster, String jobId, int quorum, Duration peerTimeout, TrainListener listener) {
    this(cluster, jobId, quorum, peerTimeout, listener, null, new LinkedBlockingQueue<>());
  }

  JobWatcher(
      Cluster cluster,
      String jobId,
      int quorum,
      Duration peerTimeout,
      TrainListener listener,
      @Nullable Keeper keeper,
      Queue<String> events) {
    this.cluster = cluster;
    this.jobId = jobId;
    this.quorum = quorum;
    this.peerTimeout = peerTimeout;
    this.listener = listener;
    this.keeper = keeper;
    this.events = events;
    waits = new Waits(cluster, listener::event);
    findings = new LinkedBlockingQueue<>(4 * cluster.size());
    for (int id = 0; id < cluster.size(); id++) {
      watched.add(new WatchedAgent(id));
    }
  }

  /**
   * Throws {@link InputException} or {@link ClusterException} if the job fails, and {@link
   * java.util.concurrent.CancellationException} if this thread is interrupted.
   */
  public CollectedResult await() {
    try (AgentThreads pollers = new AgentThreads("watch", cluster.size(), this::poll)) {
      while (true) {
        for (Runnable finding = findings.poll(PAUSE.toMillis(), TimeUnit.MILLISECONDS);
            finding != null;
            finding = findings.poll()) {
          finding.run();
        }
        for (String event = events.poll(); event != null; event = events.poll()) {
          listener.event(event);
        }
        if (members().allMatch(agent -> agent.outcome != null)) {
          return outcomes().collect();
        }
        try {
          pollers.check();
          checkCluster();
          checkAgents();
        } catch (ClusterException e) {
          return outcomes().salvage(e);
        }
        mentionWaits();
      }
    } catch (InterruptedException e) {
      throw AgentThreads.interrupted();
    }
  }

  /** Those that the job has not gone on without. */
  private Stream<WatchedAgent> members() {
    return watched.stream().filter(agent -> !leftOut.contains(agent.id));
  }

  /** The first member, from which progress and the weights are taken. */
  private boolean isLeading(int id) {
    return IntStream.range(0, id).allMatch(leftOut::contains);
  }

  private FetchedOutcomes outcomes() {
    return new FetchedOutcomes(cluster, jobId, watched, List.copyOf(notes));
  }

  private void checkCluster() {
    try {
      cluster.check();
    } catch (ClusterException.Gone e) {
      bear(e);
    }
  }

  /** If the job can do without an agent, its neighbours will say whether it has to. */
  private void bear(ClusterException.Gone loss) {
    if (quorum == cluster.size()) {
      throw loss;
    }
  }

  private void mentionWaits() {
    waits.forRound(
        watched.stream()
            .map(agent -> agent.silence.isEmpty() ? agent.status : AgentStatus.getDefaultInstance())
            .toList());
    members()
        .filter(agent -> agent.outcome == null && !isMute(agent))
        .findFirst()
        .ifPresent(agent -> waits.forResult(agent.id, agent.seenNanos));
  }

  private void poll(int id) {
    AgentControl agent = cluster.agent(id);
    WatchedAgent seen = watched.get(id);
    long toldMoves = -1;
    boolean fetched = false;
    Retries fetches = new Retries(peerTimeout);
    while (!leftOut.contains(id)) {
      try {
        long moves = cluster.moves();
        if (keeper != null && toldMoves != moves) {
          start(keeper, id);
          toldMoves = moves;
        }
        if (fetched) {
          AgentThreads.sleep(PAUSE);
          continue;
        }
        boolean leading = isLeading(id);
        AgentControl.Report report =
            agent.follow(jobId, leading ? PROGRESS_PERIOD : STATUS_PERIOD, leading);
        AgentStatus status = report.status();
        if (!status.getJobId().equals(jobId) || status.getState() == AgentStatus.State.LOADED) {
          requireKeeper(id, status);
          toldMoves = -1;
          continue;
        }
        findings.put(() -> saw(seen, status));
        if (status.getState() == AgentStatus.State.FINISHED) {
          Outcome enclosed = report.outcome();
          boolean withWeights = enclosed != null ? leading : isLeading(id);
          Outcome outcome = enclosed != null ? enclosed : fetch(id, withWeights, fetches);
          findings.put(
              () -> {
                seen.outcome = outcome;
                seen.hasWeights = withWeights;
              });
          fetched = true;
        } else if (status.getState() != AgentStatus.State.RUNNING) {
          AgentThreads.sleep(PAUSE);
        }
      } catch (ClusterException.Gone e) {
        bear(e);
        findings.offer(() -> seen.silence = String.valueOf(e.getMessage()));
        AgentThreads.sleep(STATUS_PERIOD);
      } catch (StorageException e) {
        throw new ClusterException(cluster.name(id) + ": " + e.getMessage());
      } catch (AgentException e) {
        if (e.kind() == AgentException.Kind.BUSY || e.kind() == AgentException.Kind.REFUSED) {
          throw Submission.refusal(cluster, id, e);
        }
        findings.offer(() -> seen.silence = String.valueOf(e.getMessage()));
        AgentThreads.sleep(PAUSE);
      } catch (InterruptedException e) {
        return;
      }
    }
  }

  private Outcome fetch(int id, boolean withWeights, Retries fetches) {
    try {
      return cluster.agent(id).fetch(jobId, withWeights);
    } catch (AgentException e) {
      if (e.kind() != AgentException.Kind.UNREACHABLE) {
        throw e;
      }
      String reason = String.valueOf(e.getMessage());
      if (fetches.failedForTooLong()) {
        throw new ClusterException(
            cluster.name(id)
                + " has finished, but fetching its result has got nowhere for "
                + Durations.format(peerTimeout)
                + " ("
                + reason
                + ")");
      }
      findings.offer(() -> waits.forRetry(id, "its result", reason));
      throw e;
    }
  }

  private void start(Keeper launcher, int id) {
    try {
      launcher.start(id);
    } catch (AgentException e) {
      if (e.kind() != AgentException.Kind.NO_SUCH_JOB) {
        throw e;
      }
      requireKeeper(id, cluster.agent(id).status(Duration.ZERO, false));
      events.add(cluster.name(id) + " has lost the job, and gets it again");
      launcher.reload(id, events::add);
      launcher.start(id);
    }
  }

  /** An agent without the job can be given it again, unless it has gone on to another. */
  private void requireKeeper(int id, AgentStatus status) {
    boolean free = status.getState() == AgentStatus.State.IDLE || status.getJobId().equals(jobId);
    if (keeper == null || !free) {
      throw new ClusterException.Gone(cluster.name(id) + " is not running job " + jobId);
    }
  }

  private void saw(WatchedAgent agent, AgentStatus status) {
    agent.saw(status);
    leftOut.addAll(status.getLeftOutList());
    for (String note : status.getNotesList()) {
      if (notes.add(note)) {
        listener.event(note);
      }
    }
    if (isLeading(agent.id)
        && status.hasProgress()
        && status.getProgress().getRounds() != shownRounds) {
      shownRounds = status.getProgress().getRounds();
      listener.progress(ProgressCodec.decode(status.getProgress()));
    }
  }

  private void checkAgents() {
    long now = System.nanoTime();
    if (now - checkedNanos > STATUS_PERIOD.toNanos()) {
      // The launcher itself was frozen, as by Ctrl-Z, which says nothing about the agents.
      watched.forEach(agent -> agent.seenNanos = now);
    }
    checkedNanos = now;
    List<Failure> failures =
        members().filter(WatchedAgent::hasFailed).map(s -> s.status.getFailure()).toList();
    if (failures.isEmpty()) {
      checkContact();
      return;
    }
    for (Failure failure : failures) {
      if (failure.getKind() == Failure.Kind.BAD_INPUT) {
        throw new InputException(failure.getMessage());
      }
      if (failure.getKind() != Failure.Kind.AGENT_LOST) {
        throw new ClusterException(failure.getMessage());
      }
    }
    List<WatchedAgent> able =
        members().filter(agent -> !agent.hasFailed() && !isLongSilent(agent)).toList();
    if (able.size() >= quorum && able.stream().anyMatch(agent -> agent.outcome == null)) {
      // Those that have failed were cut off, and the rest may go on.
      return;
    }
    troubleNanos = troubleNanos == 0 ? System.nanoTime() : troubleNanos;
    if (failures.size() == cluster.size()
        || System.nanoTime() - troubleNanos > SETTLING.toNanos()) {
      throw new ClusterException(blame(failures));
    }
  }

  /** An agent that is cut off blames a neighbour, so silence counts first, and then votes. */
  private String blame(List<Failure> failures) {
    Failure likeliest =
        failures.stream()
            .max(
                Comparator.comparing((Failure f) -> !hasFailed(f.getAgent()))
                    .thenComparingLong(
                        f -> failures.stream().filter(g -> g.getAgent() == f.getAgent()).count()))
            .orElseThrow();
    StringBuilder message = new StringBuilder(likeliest.getMessage());
    for (WatchedAgent other : watched) {
      if (other.id != likeliest.getAgent() && !other.silence.isEmpty()) {
        message.append("; ").append(cluster.name(other.id)).append(" does not answer either");
      }
    }
    return message.toString();
  }

  private boolean hasFailed(int id) {
    return id >= 0 && id < watched.size() && watched.get(id).hasFailed();
  }

  /** Gives up when nobody is left who could report on the job. */
  private void checkContact() {
    List<WatchedAgent> open = members().filter(agent -> agent.outcome == null).toList();
    if (open.stream().allMatch(this::isLongSilent)) {
      WatchedAgent first = open.get(0);
      throw new ClusterException(
          cluster.name(first.id)
              + " is gone: the launcher has not heard from it for "
              + Durations.format(peerTimeout)
              + (first.silence.isEmpty() ? "" : " (" + first.silence + ")")
              + (open.size() > 1 ? ", nor from any other agent at work" : ""));
    }
  }

  private boolean isLongSilent(WatchedAgent agent) {
    long limit = peerTimeout.plus(STATUS_PERIOD).plus(SETTLING).toNanos();
    return agent.outcome == null && checkedNanos - agent.seenNanos > limit && isMute(agent);
  }

  /** As opposed to busy with handing over a large model. */
  private static boolean isMute(WatchedAgent agent) {
    return agent.status.getState() != AgentStatus.State.FINISHED || !agent.silence.isEmpty();
  }
}
