package io.dcatalyst.launcher.run;

import io.dcatalyst.common.io.Decimals;
import io.dcatalyst.proto.AgentStatus;
import io.dcatalyst.proto.Neighbour;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Says what a run is waiting for, once the wait is long enough to make a user wonder. */
final class Waits {
  private static final Duration MENTION_AFTER = Duration.ofSeconds(4);

  /** A step of a large problem may take a while with nothing amiss. */
  private static final Duration MENTION_STEP_AFTER = Duration.ofMinutes(1);

  private static final long LEAST_PAUSE_NANOS = TimeUnit.SECONDS.toNanos(5);
  private static final long MOST_PAUSE_NANOS = TimeUnit.MINUTES.toNanos(5);

  /** More than a link's pulses and an empty load come to. */
  private static final long LEAST_TRANSFER_BYTES = 2000;

  /** Why a neighbour's message has not come, with the most telling first. */
  private enum Cause {
    RESENDING,
    LINK_DOWN,
    ARRIVING,
    COMPUTING
  }

  private record Wait(int agent, Neighbour on, Cause cause) {}

  private final Cluster cluster;
  private final Consumer<String> events;
  private String lastTopic = "";
  private long lastNanos = System.nanoTime() - MOST_PAUSE_NANOS;
  private long pauseNanos;

  Waits(Cluster cluster, Consumer<String> events) {
    this.cluster = cluster;
    this.events = events;
  }

  void forLoad(int id, long sinceNanos) {
    if (cluster.outlivesLauncher() && isLong(sinceNanos)) {
      say("load", "waiting for " + cluster.name(id) + " to load its rows" + transferred(id));
    }
  }

  void forResult(int id, long sinceNanos) {
    if (cluster.outlivesLauncher() && isLong(sinceNanos)) {
      say("result", "waiting for the result from " + cluster.name(id) + transferred(id));
    }
  }

  void forRetry(int id, String what, String reason) {
    if (cluster.outlivesLauncher()) {
      say("retry", cluster.name(id) + ": " + what + " must be sent again (" + reason + ")");
    }
  }

  /** Of all agents' waits, it names the one that holds the others up. Statuses are in id order. */
  void forRound(List<AgentStatus> statuses) {
    statuses.stream()
        .filter(status -> status.getState() == AgentStatus.State.RUNNING)
        .flatMap(
            status ->
                status.getNeighboursList().stream()
                    .filter(on -> on.getAwaitedSeconds() >= MENTION_AFTER.toSeconds())
                    .flatMap(
                        on ->
                            cause(on, statuses.get(on.getAgent())).stream()
                                .map(cause -> new Wait(status.getAgent(), on, cause))))
        .min(Comparator.comparing(Wait::cause))
        .ifPresent(wait -> say(wait.cause().name(), describe(wait)));
  }

  private static Optional<Cause> cause(Neighbour on, AgentStatus its) {
    if (on.getResends() > 1) {
      return Optional.of(Cause.RESENDING);
    }
    if (!on.getConnected()) {
      return Optional.of(Cause.LINK_DOWN);
    }
    if (on.getArrivingBytes() >= LEAST_TRANSFER_BYTES) {
      return Optional.of(Cause.ARRIVING);
    }
    boolean computing =
        on.getAwaitedSeconds() >= MENTION_STEP_AFTER.toSeconds()
            && its.getNeighboursList().stream().noneMatch(Neighbour::getAwaited);
    return computing ? Optional.of(Cause.COMPUTING) : Optional.empty();
  }

  private String describe(Wait wait) {
    Neighbour on = wait.on();
    String why =
        switch (wait.cause()) {
          case RESENDING ->
              "their link keeps breaking, and the message has been sent again "
                  + on.getResends()
                  + " times";
          case LINK_DOWN -> "their link is down";
          case ARRIVING ->
              "the link is slow, and " + size(on.getArrivingBytes()) + " of its message has come";
          case COMPUTING -> "it is in a long step";
        };
    return "agent "
        + wait.agent()
        + " has been waiting for "
        + cluster.name(on.getAgent())
        + " for "
        + Math.round(on.getAwaitedSeconds())
        + " s: "
        + why;
  }

  private static boolean isLong(long sinceNanos) {
    return System.nanoTime() - sinceNanos > MENTION_AFTER.toNanos();
  }

  private String transferred(int id) {
    long bytes = cluster.agent(id).transferredBytes();
    return bytes < LEAST_TRANSFER_BYTES ? "" : ": " + size(bytes) + " has arrived";
  }

  private static String size(long bytes) {
    return bytes < 1_000_000 ? bytes / 1000 + " kB" : Decimals.significant(bytes / 1e6, 3) + " MB";
  }

  /** Lines on one topic get rarer. */
  private void say(String topic, String sentence) {
    long now = System.nanoTime();
    boolean again = topic.equals(lastTopic);
    if (now - lastNanos >= (again ? pauseNanos : LEAST_PAUSE_NANOS)) {
      pauseNanos = Math.min(MOST_PAUSE_NANOS, 2 * (again ? pauseNanos : LEAST_PAUSE_NANOS));
      lastTopic = topic;
      lastNanos = now;
      events.accept(sentence);
    }
  }
}
