package io.dcatalyst.agent.transport;

import io.dcatalyst.common.io.Durations;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link Mailbox} knows of one neighbour, under the mailbox's lock. Every round puts a frame
 * on every edge, so two neighbours are at most a round apart, and two slots each way are enough.
 */
final class Peer {
  final int id;
  final Arrival arrival = new Arrival();
  boolean connected;
  String lastBreak = "";
  boolean everHeard;
  boolean finished;
  long silentNanos;

  /** The round in which it was first missed, in words; empty once it has been heard again. */
  String missedAt = "";

  long waitedNanos;

  /** How many of this epoch's messages it is known to have had. */
  long acknowledged;

  private final Frame.@Nullable Round[] inbox = new Frame.Round[2];
  private final Frame.@Nullable Round[] outbox = new Frame.Round[2];

  Peer(int id) {
    this.id = id;
  }

  void beginEpoch() {
    Arrays.fill(inbox, null);
    Arrays.fill(outbox, null);
    finished = false;
    acknowledged = 0;
    arrival.settle();
  }

  boolean has(long round) {
    return inbox[slot(round)] != null;
  }

  void accept(Frame.Round frame) {
    inbox[slot(frame.round())] = frame;
    everHeard = true;
    // It cannot have begun this round without this agent's messages of all earlier ones.
    acknowledged = Math.max(acknowledged, frame.round());
    arrival.settle();
  }

  Frame.Round take(long round) {
    Frame.Round frame = inbox[slot(round)];
    if (frame == null) {
      throw new IllegalStateException("round " + round + " has not come from agent " + id);
    }
    inbox[slot(round)] = null;
    return frame;
  }

  void remember(Frame.Round sent) {
    outbox[slot(sent.round())] = sent;
  }

  /** All that the neighbour can still be missing, oldest first. */
  List<Frame> lastSent(long roundsSent) {
    List<Frame> frames = new ArrayList<>();
    for (long round = Math.max(acknowledged, roundsSent - 2); round < roundsSent; round++) {
      Frame.Round frame = outbox[slot(round)];
      if (frame != null) {
        frames.add(frame);
      }
    }
    return frames;
  }

  /** The cut of its edge to this agent, if its next message has been awaited for too long. */
  Optional<Cut> overdue(int self, Duration patience) {
    boolean silent = silentNanos > patience.toNanos();
    if (!silent && !arrival.getsNowhere(patience.toNanos())) {
      return Optional.empty();
    }
    String how =
        silent
            ? " is gone: agent " + self + " has not heard from it"
            : " is out of reach: its link to agent "
                + self
                + " keeps breaking in the middle of a message, and sending it again has got nowhere";
    String when = " for " + Durations.format(patience) + ", in round " + missedAt;
    String cause = lastBreak.isEmpty() ? "" : " (" + lastBreak + ")";
    return Optional.of(new Cut(id, self, "agent " + id + how + when + cause));
  }

  private static int slot(long round) {
    return (int) (round & 1);
  }
}
