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
 * Turns {@link Links} into rounds in which every message arrives exactly once, and spreads what
 * ends an attempt at a job: a higher epoch, a {@link Cut} and a failure. An epoch has one {@link
 * Membership}, and rounds go over its edges alone.
 *
 * <p>The job's thread calls {@link #awaitEpoch}, {@link #exchange} and {@link #finish}; a timer
 * calls {@link #tick}. Nothing is sent under the lock, since a link may deliver on the same thread.
 */
public final class Mailbox implements Links.Receiver {
  private final int self;
  private final int[] neighbours;
  private final Peer[] peers;
  private final Links links;
  private final Timeouts timeouts;
  private final Ticker clock;
  private final Consumer<String> log;

  private Membership membership;

  /** The peers whose edges are not cut. */
  private Peer[] linked;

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
  private long computingNanos;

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
      Membership membership, Links links, Timeouts timeouts, Ticker clock, Consumer<String> log) {
    this.membership = membership;
    this.self = membership.self();
    this.neighbours = membership.allNeighbours();
    this.peers = Arrays.stream(neighbours).mapToObj(Peer::new).toArray(Peer[]::new);
    this.links = links;
    this.linked = linkedPeers();
    this.timeouts = timeouts;
    this.clock = clock;
    this.log = log;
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
    computingNanos = 0;
    return isLive() ? OptionalLong.of(epoch) : OptionalLong.empty();
  }

  /** That of an attempt which is still under way. */
  public synchronized Membership membership(long attempt) {
    requireCurrent(attempt);
    return membership;
  }

  /** None, unless this agent is among those that go on. */
  public synchronized List<Integer> leftOut() {
    return membership.hasQuorum() ? membership.leftOut() : List.of();
  }

  /** One round of an attempt. Both arrays are in the order of the neighbours that take part. */
  public Frame.Round[] exchange(long attempt, Frame.Header header, Message[] outgoing) {
    Frame.Round[] frames = new Frame.Round[outgoing.length];
    Peer[] partners;
    synchronized (this) {
      requireCurrent(attempt);
      partners = linked;
      if (outgoing.length != partners.length) {
        throw new IllegalArgumentException("a round needs one message for each neighbour");
      }
      for (int k = 0; k < partners.length; k++) {
        frames[k] = new Frame.Round(epoch, roundsSent, header, outgoing[k]);
        partners[k].remember(frames[k]);
      }
      roundsSent++;
    }
    for (int k = 0; k < partners.length; k++) {
      links.send(partners[k].id, frames[k]);
    }
    synchronized (this) {
      awaitRound(attempt);
      for (int k = 0; k < partners.length; k++) {
        frames[k] = partners[k].take(roundsDone);
      }
      roundsDone++;
    }
    return frames;
  }

  private void awaitRound(long attempt) {
    requireCurrent(attempt);
    for (Peer peer : linked) {
      missing += peer.has(roundsDone) ? 0 : 1;
    }
    waitStartNanos = clock.read();
    while (missing > 0) {
      await();
    }
    requireCurrent(attempt);
  }

  /**
   * Throws {@link AttemptOver} unless the attempt in this epoch should go on. A call shows that the
   * job's thread makes progress.
   */
  public synchronized void requireCurrent(long attempt) {
    computingNanos = 0;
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
      surplus = Arrays.stream(linked).anyMatch(peer -> peer.has(roundsDone));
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
      end(cause);
    }
    pulseAll();
  }

  private void end(Failure cause) {
    failure = cause;
    endWait();
  }

  /** Lets the job's thread go, and leaves the others to wait for this agent's return. */
  public synchronized void stop() {
    stopped = true;
    endWait();
  }

  /** Sends signs of life, and cuts the edge to an awaited neighbour whose message is not coming. */
  public void tick() {
    // Counting ticks, not time, keeps an agent that was itself frozen from blaming the others.
    long period = timeouts.pulsePeriod().toNanos();
    long patience = timeouts.peer().toNanos();
    List<Cut> cuts = new ArrayList<>();
    synchronized (this) {
      boolean needed = !finished;
      for (Peer peer : linked) {
        peer.silentNanos += period;
        boolean silent = peer.silentNanos > patience;
        needed |= !peer.finished && !silent;
        peer.arrival.age(period);
        if (isAwaited(peer)) {
          if (peer.missedAt.isEmpty()) {
            peer.missedAt = roundsDone + (epoch > 0 ? " since the last restart" : "");
          }
          peer.overdue(self, timeouts.peer()).ifPresent(cuts::add);
        }
      }
      regroup(cuts, epoch);
      requireQuorum();
      timeStep(period);
      unneededNanos = needed && isLive() ? 0 : unneededNanos + period;
    }
    cuts.forEach(cut -> log.accept(cut.reason()));
    pulseAll();
  }

  /** An agent judges its own steps, since only it can tell computing from waiting. */
  private void timeStep(long period) {
    computingNanos = missing > 0 || finished ? 0 : computingNanos + period;
    Duration limit = timeouts.step();
    // The first tick may have come just after the step began.
    if (limit == null || !isLive() || computingNanos - period <= limit.toNanos()) {
      return;
    }
    String reason =
        "agent "
            + self
            + " has made no progress for "
            + Durations.format(limit)
            + ", the --step-timeout";
    membership =
        membership.with(Arrays.stream(linked).map(peer -> new Cut(self, peer.id, reason)).toList());
    end(new Failure(Failure.Kind.AGENT_LOST, self, reason));
  }

  /** Takes cuts in. If they change the membership, an epoch begins, this one at least. */
  private void regroup(List<Cut> cuts, long leastEpoch) {
    if (cuts.isEmpty() || !isLive()) {
      return;
    }
    long before = membership.fingerprint();
    membership = membership.with(cuts);
    if (membership.fingerprint() != before) {
      beginEpoch(Math.max(epoch + 1, leastEpoch));
      linked = linkedPeers();
    }
  }

  private void requireQuorum() {
    if (isLive() && !membership.hasQuorum()) {
      end(membership.failure());
    }
  }

  private Peer[] linkedPeers() {
    return Arrays.stream(peers).filter(peer -> membership.isLinkedTo(peer.id)).toArray(Peer[]::new);
  }

  /** Whether the job has been over here for so long that any neighbour would have given up. */
  public synchronized boolean isUnneeded() {
    return unneededNanos > timeouts.peer().toNanos();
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
    peer.missedAt = "";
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
    boolean news;
    boolean surplus = false;
    List<Frame> missed = List.of();
    synchronized (this) {
      Peer peer = peer(neighbour);
      peer.silentNanos = 0;
      peer.missedAt = "";
      if (!isLive() || !membership.isLinkedTo(neighbour)) {
        return;
      }
      long before = epoch;
      if (frame instanceof Frame.Pulse pulse) {
        takeLosses(peer, pulse);
      }
      boolean counts = isLive() && membership.isLinkedTo(neighbour);
      if (counts && frame.epoch() > epoch) {
        beginEpoch(frame.epoch());
      }
      if (counts && frame.epoch() == epoch && showsLostState(frame)) {
        beginEpoch(epoch + 1);
      }
      if (counts && frame.epoch() == epoch) {
        if (frame instanceof Frame.Pulse pulse) {
          missed = accept(peer, pulse);
        } else if (frame instanceof Frame.Round round && !restored) {
          surplus = accept(peer, round) && finished;
        }
      }
      news = epoch != before || !isLive();
    }
    missed.forEach(again -> links.send(neighbour, again));
    if (surplus) {
      fail(outOfStep());
    } else if (news) {
      pulseAll();
    }
  }

  /** A failure on the far side of a cut is that side's own. */
  private void takeLosses(Peer peer, Frame.Pulse pulse) {
    regroup(pulse.cuts(), pulse.epoch());
    Failure theirs = membership.isLinkedTo(peer.id) ? pulse.failure() : null;
    if (theirs != null) {
      end(theirs);
    }
    requireQuorum();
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
    return new Frame.Pulse(
        epoch, roundsSent, receivedFrom(peer), finished, failure, membership.cuts());
  }

  private long receivedFrom(Peer peer) {
    return roundsDone + (peer.has(roundsDone) ? 1 : 0);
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
    return missing > 0 && !peer.has(roundsDone) && membership.isLinkedTo(peer.id);
  }

  private Peer peer(int neighbour) {
    return peers[Arrays.binarySearch(neighbours, neighbour)];
  }

  /** Bounded by {@link #tick}, which ends the attempt when a wait has lasted too long. */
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
