package io.dcatalyst.agent.recovery;

import com.google.common.base.Ticker;
import io.dcatalyst.agent.checkpoint.CheckpointId;
import io.dcatalyst.agent.transport.AttemptOver;
import io.dcatalyst.agent.transport.Cut;
import io.dcatalyst.agent.transport.Failure;
import io.dcatalyst.agent.transport.Frame;
import io.dcatalyst.agent.transport.Links;
import io.dcatalyst.agent.transport.Mailbox;
import io.dcatalyst.agent.transport.Membership;
import io.dcatalyst.agent.transport.Timeouts;
import io.dcatalyst.common.graph.Topology;
import io.dcatalyst.engine.host.ForwardingHost;
import io.dcatalyst.engine.host.Host;
import io.dcatalyst.engine.host.Outcome;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Real mailboxes and runners on links that deliver only when told to. After each action the caller
 * waits until the agent can do no more, so one thread runs at a time and a run repeats exactly.
 */
final class SimulatedCluster implements AutoCloseable {
  record InFlight(int from, int to, Frame frame) {}

  /** Where an agent that is doomed will die. */
  enum Hazard {
    SEND,
    DISK,
    FINISH
  }

  final Topology topology;
  final List<Node> nodes = new ArrayList<>();
  final List<InFlight> inFlight = new ArrayList<>();
  final Set<Set<Integer>> severed = new HashSet<>();
  long nanos;
  int resumptions;
  int restartsFromScratch;

  private final IntFunction<Function<Host, Outcome>> programs;
  private final int quorum;
  private final Timeouts timeouts;
  private final Duration checkpointInterval;
  private final Set<Set<Integer>> cuts = new HashSet<>();
  private final Thread driver = Thread.currentThread();

  SimulatedCluster(
      Topology topology,
      IntFunction<Function<Host, Outcome>> programs,
      Duration checkpointInterval,
      int quorum,
      Timeouts timeouts) {
    this.topology = topology;
    this.programs = programs;
    this.quorum = quorum;
    this.timeouts = timeouts;
    this.checkpointInterval = checkpointInterval;
    for (int id = 0; id < topology.size(); id++) {
      nodes.add(new Node(id));
    }
  }

  void deliver(InFlight packet) {
    Node target = nodes.get(packet.to());
    if (target.isUp()) {
      target.process.mailbox.received(packet.from(), packet.frame());
      target.settle();
    }
  }

  void cut(int a, int b) {
    cuts.add(Set.of(a, b));
    inFlight.removeIf(packet -> Set.of(a, b).equals(Set.of(packet.from(), packet.to())));
  }

  /** No {@link #heal} undoes this. */
  void sever(int a, int b) {
    severed.add(Set.of(a, b));
    cut(a, b);
  }

  void heal(int a, int b) {
    if (!severed.contains(Set.of(a, b))) {
      cuts.remove(Set.of(a, b));
    }
    connect(a, b);
  }

  private boolean works(int a, int b) {
    return nodes.get(a).isUp() && nodes.get(b).isUp() && !cuts.contains(Set.of(a, b));
  }

  private void connect(int a, int b) {
    if (works(a, b)) {
      nodes.get(a).process.mailbox.connected(b);
    }
    if (works(a, b)) {
      nodes.get(b).process.mailbox.connected(a);
    }
  }

  boolean allEnded() {
    return nodes.stream().allMatch(Node::hasEnded);
  }

  @Override
  public void close() {
    nodes.forEach(Node::crash);
  }

  /** A machine: its disk, and the process that runs on it. */
  final class Node {
    final int id;
    final List<Outcome> outcomes = new ArrayList<>();
    MemoryStore disk = new MemoryStore();
    boolean outcomeOnDisk;
    List<Cut> cutsOnDisk = List.of();

    /** The latest that any of its processes has had. */
    Failure failure;

    /** Its machine is gone for good. */
    boolean gone;

    /** Its program will loop from the next safe point on, in this process and in any later one. */
    volatile boolean stuck;

    Incarnation process;
    private Hazard doom;
    private int hazardsToSurvive;

    Node(int id) {
      this.id = id;
    }

    boolean isUp() {
      return process != null && !process.dead;
    }

    boolean hasEnded() {
      return gone || failure != null || (isUp() && process.mailbox.isFinished());
    }

    /** An agent that has failed keeps that on its disk, and does not rejoin. */
    void start() {
      crash();
      if (gone || failure != null) {
        return;
      }
      process = new Incarnation(this);
      process.mailbox.open(outcomeOnDisk ? disk.epoch : disk.epoch + 1, outcomeOnDisk);
      process.thread.start();
      settle();
      for (int neighbour : topology.neighbours(id)) {
        connect(id, neighbour);
      }
    }

    void tick() {
      if (isUp()) {
        process.mailbox.tick();
        settle();
      }
    }

    void crash() {
      if (process != null) {
        process.die();
        settle();
      }
    }

    void doom(Hazard at, int survived) {
      doom = at;
      hazardsToSurvive = survived;
    }

    private void pass(Hazard hazard) {
      if (doom == hazard && hazardsToSurvive-- == 0) {
        doom = null;
        process.die();
      }
    }

    private void settle() {
      long deadline = System.nanoTime() + Duration.ofMinutes(2).toNanos();
      while (!process.isIdle()) {
        if (System.nanoTime() > deadline) {
          throw new AssertionError("agent " + id + " neither waits nor ends");
        }
        LockSupport.parkNanos(200_000);
      }
      if (process.defect != null) {
        throw new AssertionError("agent " + id + " threw", process.defect);
      }
      failure = process.mailbox.failure();
      if (failure != null && failure.kind() != Failure.Kind.AGENT_LOST) {
        throw new AssertionError("agent " + id + " failed: " + failure);
      }
    }
  }

  final class Incarnation extends Ticker implements Links, JobRunner.Listener<Outcome> {
    final Mailbox mailbox;
    private final Node node;
    private final Thread thread;
    private volatile boolean dead;
    private volatile Throwable defect;
    private volatile boolean looping;
    private Membership membership;

    Incarnation(Node node) {
      this.node = node;
      membership = new Membership(topology, "metropolis", node.id, quorum).with(node.cutsOnDisk);
      mailbox = new Mailbox(membership, this, timeouts, this, line -> {});
      node.disk.hazard = () -> survive(Hazard.DISK);
      CheckpointSchedule schedule = new CheckpointSchedule(checkpointInterval, this);
      AttemptContext context = new AttemptContext(node.id, 1, mailbox, node.disk, schedule);
      thread =
          new Thread(
              new JobRunner<>(context, host -> programs.apply(node.id).apply(sticky(host)), this));
      thread.setDaemon(true);
    }

    private Host sticky(Host host) {
      return new ForwardingHost(host) {
        @Override
        public void safePoint() {
          loopIfStuck();
          super.safePoint();
        }
      };
    }

    private void loopIfStuck() {
      if (node.stuck) {
        looping = true;
        while (!dead) {
          LockSupport.park();
        }
        throw new AttemptOver();
      }
    }

    private void die() {
      dead = true;
      mailbox.stop();
      LockSupport.unpark(thread);
    }

    private void survive(Hazard hazard) {
      node.pass(hazard);
      if (dead) {
        throw new AttemptOver();
      }
    }

    private boolean isIdle() {
      return !thread.isAlive()
          || (!dead && looping)
          || (!dead
              && mailbox.isWaiting()
              && (!mailbox.isFinished() || thread.getState() == Thread.State.WAITING));
    }

    /** A mailbox reads the clock just before it waits, which is the time to wake the driver. */
    @Override
    public long read() {
      LockSupport.unpark(driver);
      return nanos;
    }

    @Override
    public void open(Receiver receiver) {}

    @Override
    public void send(int neighbour, Frame frame) {
      node.pass(Hazard.SEND);
      if (!dead && works(node.id, neighbour)) {
        inFlight.add(new InFlight(node.id, neighbour, frame));
      }
    }

    @Override
    public void close() {}

    @Override
    public void entering(Membership next) {
      if (next.cuts().size() > node.cutsOnDisk.size()) {
        survive(Hazard.DISK);
        node.cutsOnDisk = next.cuts();
      }
      membership = next;
    }

    @Override
    public void attempting(long epoch, @Nullable CheckpointId from) {
      if (from != null) {
        resumptions++;
      } else if (epoch > 0) {
        restartsFromScratch++;
      }
    }

    @Override
    public void finished(Outcome result) {
      node.outcomes.add(Regrouping.restate(result, membership));
      survive(Hazard.FINISH);
      node.outcomeOnDisk = true;
      survive(Hazard.FINISH);
    }

    @Override
    public void crashed(Throwable thrown) {
      defect = thrown;
    }
  }
}
