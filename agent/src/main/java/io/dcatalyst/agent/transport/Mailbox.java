package io.dcatalyst.agent.transport;

import com.google.common.base.Ticker;
import io.dcatalyst.common.io.Durations;
import io.dcatalyst.engine.host.Message;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Turns {@link Links} into rounds in which every message arrives exactly once, and spreads the two
 * things that end an attempt at a job: a higher epoch and a failure.
 *
 * <p>The job's thread calls {@link #awaitEpoch}, {@link #exchange} and {@link #finish}; a timer
 * calls {@link #tick}. Nothing is sent under the lock, since a link may deliver on the same thread.
 */
public final class Mailbox implements Links.Receiver {
  private static final Duration LONGEST_PULSE = Duration.ofSeconds(1);

  private final int self;
  private final int[] neighbours;
  private final Peer[] peers;
  private final Links links;
  private final Duration peerTimeout;
  private final Ticker clock;
  private final Consumer<String> log;

  private long epoch;
  private long roundsDone;
  private long roundsSent;
  private boolean finished;

  /** Finished in an earlier process, so there is nothing to send again. */
  private boolean restored;

  private @Nullable Failure failure;
  private boolean stopped;
  private int missing;
  private long waitStartNanos;
  private long waitedNanos;
  private long unneededNanos;

  /** How things stand with one neighbour; control.proto explains the fields. */
  public record Neighbour(
      int id,
      boolean connected,
      boolean heard,
      boolean awaited,
      Duration waited,
      Duration awaitedFor,
      long arrivingBytes,
      int resends) {}

  public Mailbox(
      int self,
      int[] neighbours,
      Links links,
      Duration peerTimeout,
      Ticker clock,
      Consumer<String> log) {
    this.self = self;
    this.neighbours = neighbours.clone();
    this.peers = Arrays.stream(neighbours).mapToObj(Peer::new).toArray(Peer[]::new);
    this.links = links;
    this.peerTimeout = peerTimeout;
    this.clock = clock;
    this.log = log;
  }

  /** How often {@link #tick} must be called. */
  public static Duration pulsePeriod(Duration peerTimeout) {
    Duration share = peerTimeout.dividedBy(8);
    return share.compareTo(LONGEST_PULSE) < 0 ? share : LONGEST_PULSE;
  }

  /** Connects, in an epoch that this agent has not been in, or else has finished. */
  public void open(long firstEpoch, boolean alreadyFinished) {
    synchronized (this) {
      epoch = firstEpoch;
      finished = alreadyFinished;
      restored = alreadyFinished;
    }
    links.open(this);
  }

  /** Waits until there is an epoch to work on; empty once the job has failed or been stopped. */
  public synchronized OptionalLong awaitEpoch() {
    while (finished && isLive()) {
      await();
    }
    return isLive() ? OptionalLong.of(epoch) : OptionalLong.empty();
  }

  /** One round of an attempt. Both arrays are in neighbour order. */
  public Frame.Round[] exchange(long attempt, Frame.Header header, Message[] outgoing) {
    if (outgoing.length != peers.length) {
      throw new IllegalArgumentException("a round needs one message for each neighbour");
    }
    Frame.Round[] frames = new Frame.Round[peers.length];
    synchronized (this) {
      requireCurrent(attempt);
      for (int k = 0; k < peers.length; k++) {
        frames[k] = new Frame.Round(epoch, roundsSent, header, outgoing[k]);
        peers[k].remember(frames[k]);
      }
      roundsSent++;
    }
    for (int k = 0; k < peers.length; k++) {
      links.send(neighbours[k], frames[k]);
    }
    synchronized (this) {
      awaitRound(attempt);
      for (int k = 0; k < peers.length; k++) {
        frames[k] = peers[k].take(roundsDone);
      }
      roundsDone++;
    }
    return frames;
  }

  private void awaitRound(long attempt) {
    requireCurrent(attempt);
    for (Peer peer : peers) {
      missing += peer.has(roundsDone) ? 0 : 1;
    }
    waitStartNanos = clock.read();
    while (missing > 0) {
      await();
    }
    requireCurrent(attempt);
  }

  /** Throws {@link AttemptOver} unless the attempt in this epoch should go on. */
  public synchronized void requireCurrent(long attempt) {
    if (attempt != epoch || !isLive()) {
      throw new AttemptOver();
    }
  }

  /** Makes all agents start another attempt, and throws {@link AttemptOver}. */
  public void abandon(long attempt) {
    synchronized (this) {
      requireCurrent(attempt);
      beginEpoch(attempt + 1);
    }
    pulseAll();
    throw new AttemptOver();
  }

  /** Ends an attempt well. The links stay up, for a neighbour that may yet need this agent. */
  public void finish(long attempt) {
    boolean surplus;
    synchronized (this) {
      if (attempt != epoch) {
        return;
      }
      finished = true;
      surplus = Arrays.stream(peers).anyMatch(peer -> peer.has(roundsDone));
    }
    if (surplus) {
      fail(outOfStep());
    }
    pulseAll();
  }

  /** Ends the job here and on every agent that can be reached. The first failure stands. */
  public void fail(Failure cause) {
    synchronized (this) {
      if (!isLive()) {
        return;
      }
      failure = cause;
      endWait();
    }
    pulseAll();
  }

  /** Lets the job's thread go, and leaves the others to wait for this agent's return. */
  public synchronized void stop() {
    stopped = true;
    endWait();
  }

  /** Sends signs of life, and gives up on an awaited neighbour whose message is not coming. */
  public void tick() {
    // Counting ticks, not time, keeps an agent that was itself frozen from blaming the others.
    long period = pulsePeriod(peerTimeout).toNanos();
    Failure lost = null;
    synchronized (this) {
      boolean needed = !finished;
      for (Peer peer : peers) {
        peer.silentNanos += period;
        boolean silent = peer.silentNanos > peerTimeout.toNanos();
        needed |= !peer.finished && !silent;
        peer.arrival.age(period);
        if (lost == null && isAwaited(peer)) {
          boolean stuck = peer.arrival.getsNowhere(peerTimeout.toNanos());
          lost = silent ? gone(peer) : stuck ? outOfReach(peer) : null;
        }
      }
      unneededNanos = needed && isLive() ? 0 : unneededNanos + period;
    }
    if (lost != null) {
      fail(lost);
    }
    pulseAll();
  }

  /** Whether the job has been over here for so long that any neighbour would have given up. */
  public synchronized boolean isUnneeded() {
    return unneededNanos > peerTimeout.toNanos();
  }

  /** Whether the job's thread can do nothing until a frame comes. */
  public synchronized boolean isWaiting() {
    return missing > 0 || (finished && isLive());
  }

  /** Whether the round under way needs a link that is down. */
  public synchronized boolean isCutOff() {
    return Arrays.stream(peers).anyMatch(peer -> isAwaited(peer) && !peer.connected);
  }

  public synchronized boolean isFinished() {
    return finished;
  }

  public synchronized @Nullable Failure failure() {
    return failure;
  }

  public synchronized long epoch() {
    return epoch;
  }

  public synchronized Duration waited() {
    return Duration.ofNanos(waitedNanos + (missing > 0 ? clock.read() - waitStartNanos : 0));
  }

  public synchronized List<Neighbour> neighbours() {
    List<Neighbour> all = new ArrayList<>();
    for (Peer peer : peers) {
      boolean awaited = isAwaited(peer);
      Duration present = Duration.ofNanos(awaited ? clock.read() - waitStartNanos : 0);
      all.add(
          new Neighbour(
              peer.id,
              peer.connected,
              peer.everHeard,
              awaited,
              present.plusNanos(peer.waitedNanos),
              present,
              peer.arrival.bytes(),
              peer.arrival.resends()));
    }
    return all;
  }

  @Override
  public void connected(int neighbour) {
    List<Frame> frames = new ArrayList<>();
    boolean again;
    synchronized (this) {
      Peer peer = peer(neighbour);
      again = !peer.lastBreak.isEmpty();
      if (again || peer.connected) {
        peer.arrival.restart(peer.silentNanos);
      }
      peer.connected = true;
      peer.lastBreak = "";
      frames.add(pulse(peer));
      frames.addAll(peer.lastSent(roundsSent));
    }
    if (again) {
      log.accept("the link to agent " + neighbour + " is up");
    }
    frames.forEach(frame -> links.send(neighbour, frame));
  }

  @Override
  public void disconnected(int neighbour, String reason) {
    boolean news;
    synchronized (this) {
      Peer peer = peer(neighbour);
      news = !reason.equals(peer.lastBreak) && isLive() && !finished;
      peer.connected = false;
      peer.lastBreak = reason;
    }
    if (news) {
      log.accept("the link to agent " + neighbour + " is down: " + reason);
    }
  }

  @Override
  public synchronized void heard(int neighbour, long bytes) {
    Peer peer = peer(neighbour);
    peer.silentNanos = 0;
    peer.arrival.add(bytes);
  }

  @Override
  public void undeliverable(int neighbour, String reason) {
    fail(
        new Failure(
            Failure.Kind.BAD_INPUT,
            neighbour,
            "agent " + self + " cannot send to agent " + neighbour + ": " + reason));
  }

  @Override
  public void received(int neighbour, Frame frame) {
    if (frame instanceof Frame.Pulse pulse && pulse.failure() != null) {
      fail(pulse.failure());
      return;
    }
    boolean raised;
    boolean surplus = false;
    List<Frame> missed = List.of();
    synchronized (this) {
      Peer peer = peer(neighbour);
      peer.silentNanos = 0;
      if (!isLive()) {
        return;
      }
      long before = epoch;
      if (frame.epoch() > epoch) {
        beginEpoch(frame.epoch());
      }
      if (frame.epoch() == epoch && showsLostState(frame)) {
        beginEpoch(epoch + 1);
      }
      if (frame.epoch() == epoch) {
        if (frame instanceof Frame.Pulse pulse) {
          missed = accept(peer, pulse);
        } else if (frame instanceof Frame.Round round && !restored) {
          surplus = accept(peer, round) && finished;
        }
      }
      raised = epoch != before;
    }
    missed.forEach(again -> links.send(neighbour, again));
    if (surplus) {
      fail(outOfStep());
    } else if (raised) {
      pulseAll();
    }
  }

  /** Whether the neighbour counts on a part in this epoch that this process has not played. */
  private boolean showsLostState(Frame frame) {
    if (frame instanceof Frame.Pulse pulse) {
      return restored ? !pulse.finished() : pulse.received() > roundsSent;
    }
    return !restored && ((Frame.Round) frame).round() > roundsSent;
  }

  /** Returns what to send again to a neighbour that has lost its state, and so what it had had. */
  private List<Frame> accept(Peer peer, Frame.Pulse pulse) {
    peer.finished |= pulse.finished();
    if (pulse.sent() <= receivedFrom(peer)) {
      peer.arrival.settle();
    }
    boolean forgot = pulse.received() < peer.acknowledged;
    peer.acknowledged = pulse.received();
    return forgot ? peer.lastSent(roundsSent) : List.of();
  }

  /** Keeps a frame unless it is stale or a duplicate. */
  private boolean accept(Peer peer, Frame.Round frame) {
    if (frame.round() < roundsDone || peer.has(frame.round())) {
      return false;
    }
    peer.accept(frame);
    if (missing > 0 && frame.round() == roundsDone) {
      long nanos = clock.read() - waitStartNanos;
      peer.waitedNanos += nanos;
      if (--missing == 0) {
        waitedNanos += nanos;
        notifyAll();
      }
    }
    return true;
  }

  private void beginEpoch(long next) {
    endWait();
    epoch = next;
    roundsDone = 0;
    roundsSent = 0;
    finished = false;
    restored = false;
    for (Peer peer : peers) {
      peer.beginEpoch();
    }
  }

  private void endWait() {
    if (missing > 0) {
      long nanos = clock.read() - waitStartNanos;
      waitedNanos += nanos;
      for (Peer peer : peers) {
        peer.waitedNanos += isAwaited(peer) ? nanos : 0;
      }
      missing = 0;
    }
    notifyAll();
  }

  private void pulseAll() {
    for (Peer peer : peers) {
      links.send(peer.id, pulse(peer));
    }
  }

  private synchronized Frame.Pulse pulse(Peer peer) {
    return new Frame.Pulse(epoch, roundsSent, receivedFrom(peer), finished, failure);
  }

  private long receivedFrom(Peer peer) {
    return roundsDone + (peer.has(roundsDone) ? 1 : 0);
  }

  private Failure gone(Peer peer) {
    return lost(peer, "is gone: agent " + self + " has not heard from it");
  }

  private Failure outOfReach(Peer peer) {
    return lost(
        peer,
        "is out of reach: its link to agent "
            + self
            + " keeps breaking in the middle of a message, and sending it again has got nowhere");
  }

  private Failure lost(Peer peer, String how) {
    return new Failure(
        Failure.Kind.AGENT_LOST,
        peer.id,
        "agent "
            + peer.id
            + " "
            + how
            + " for "
            + Durations.format(peerTimeout)
            + ", in round "
            + roundsDone
            + (epoch > 0 ? " since the last restart" : "")
            + (peer.lastBreak.isEmpty() ? "" : " (" + peer.lastBreak + ")"));
  }

  private Failure outOfStep() {
    return new Failure(
        Failure.Kind.AGENT_ERROR,
        self,
        "agent " + self + " has finished, but a neighbour goes on: they run different programs");
  }

  private boolean isLive() {
    return failure == null && !stopped;
  }

  private boolean isAwaited(Peer peer) {
    return missing > 0 && !peer.has(roundsDone);
  }

  private Peer peer(int neighbour) {
    return peers[Arrays.binarySearch(neighbours, neighbour)];
  }

  /** Bounded by {@link #tick}, which fails the job when a wait has lasted too long. */
  @SuppressWarnings("WaitNotInLoop")
  private void await() {
    try {
      wait();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      stop();
    }
  }
}
