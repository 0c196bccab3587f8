package io.dcatalyst.agent.recovery;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.HashMultiset;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Multiset;
import io.dcatalyst.agent.recovery.SimulatedCluster.Hazard;
import io.dcatalyst.agent.recovery.SimulatedCluster.InFlight;
import io.dcatalyst.agent.recovery.SimulatedCluster.Node;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.Set;

/** Drives a {@link SimulatedCluster} to its end, through faults drawn from a seed. */
final class FaultSchedule {
  private record Event(long step, long order, Runnable action) {}

  private final SimulatedCluster cluster;
  private final Random random;
  private final long faultFreeSteps;
  private final double disorder;
  private final PriorityQueue<Event> events =
      new PriorityQueue<>(Comparator.comparingLong(Event::step).thenComparingLong(Event::order));
  private final Set<Node> restarting = new HashSet<>();
  private final ListMultimap<Integer, Runnable> timers = ArrayListMultimap.create();
  private int ticks;
  private long step;
  private long scheduled;
  private final Multiset<Node> earlyTicks = HashMultiset.create();
  int mostEarlyTicks = Integer.MAX_VALUE;
  int crashes;

  /** A step delivers one frame and takes a millisecond. */
  FaultSchedule(SimulatedCluster cluster, Random random, long faultFreeSteps) {
    this.cluster = cluster;
    this.random = random;
    this.faultFreeSteps = faultFreeSteps;
    disorder = random.nextInt(3) * 0.1;
  }

  /** Adds a fault of the caller's, at a time that is drawn like any other's. */
  void add(Runnable fault) {
    after(drawTime(), fault);
  }

  /**
   * Lets this many ticks pass on every agent, with all that follows from them, before the action.
   */
  void afterTicks(int count, Runnable action) {
    timers.put(ticks + count, action);
  }

  /** It takes a cluster to hang once nothing has moved for {@code mostIdleTicks}. */
  void run(int leastFaults, int mostIdleTicks) {
    for (Node node : cluster.nodes) {
      restarting.add(node);
      after(random.nextInt(10), () -> start(node));
    }
    for (int faults = leastFaults + random.nextInt(3 + 3 * leastFaults); faults > 0; faults--) {
      after(drawTime(), this::strike);
    }
    long stepLimit = 200 * (faultFreeSteps + 1000);
    for (int idleTicks = 0; !events.isEmpty() || !timers.isEmpty() || !cluster.allEnded(); step++) {
      if (step > stepLimit) {
        throw new AssertionError("the cluster never ends");
      }
      cluster.nanos = step * 1_000_000;
      if (!events.isEmpty() && (events.peek().step() <= step || cluster.inFlight.isEmpty())) {
        events.remove().action().run();
        idleTicks = 0;
      } else if (!cluster.inFlight.isEmpty()) {
        deliverOne();
      } else if (idleTicks++ < mostIdleTicks) {
        cluster.nodes.forEach(Node::tick);
        timers.removeAll(++ticks).forEach(action -> after(0, action));
      } else {
        throw new AssertionError("the cluster hangs");
      }
      for (Node node : cluster.nodes) {
        if (!node.isUp() && !node.hasEnded() && restarting.add(node)) {
          afterCrash(node);
        }
      }
    }
  }

  /** Set-up and the last certificate are short, so they get more than their share. */
  private long drawTime() {
    double share =
        switch (random.nextInt(5)) {
          case 0 -> 0.05 * random.nextDouble();
          case 1 -> 0.95 + 0.1 * random.nextDouble();
          default -> 1.5 * random.nextDouble();
        };
    return (long) (share * faultFreeSteps);
  }

  void strike() {
    Node victim = anyNode();
    int[] neighbours = cluster.topology.neighbours(victim.id);
    int kind = random.nextInt(9);
    switch (kind) {
      case 0 -> victim.crash();
      case 1 -> victim.doom(Hazard.SEND, random.nextInt(6));
      case 2, 3 -> victim.doom(Hazard.DISK, random.nextInt(6));
      case 4 -> victim.doom(Hazard.FINISH, random.nextInt(2));
      case 5 -> cluster.nodes.stream().filter(node -> random.nextInt(4) > 0).forEach(Node::crash);
      case 6 -> {
        // The second crash falls into the recovery from the first.
        victim.crash();
        after(random.nextInt(60), anyNode()::crash);
      }
      default -> {
        if (neighbours.length > 0) {
          int other = neighbours[random.nextInt(neighbours.length)];
          cluster.cut(victim.id, other);
          after(random.nextInt(200), () -> cluster.heal(victim.id, other));
        }
      }
    }
  }

  private void afterCrash(Node node) {
    crashes++;
    node.crash();
    // What it had sent may still arrive, however late.
    cluster.inFlight.removeIf(
        packet -> (packet.from() == node.id || packet.to() == node.id) && random.nextBoolean());
    int damage = random.nextInt(12);
    if (damage == 0) {
      node.disk.checkpoints.pollLastEntry();
    } else if (damage == 1) {
      node.disk = new MemoryStore();
      node.outcomeOnDisk = false;
      node.cutsOnDisk = List.of();
    }
    after(random.nextInt(40), () -> start(node));
  }

  private void start(Node node) {
    restarting.remove(node);
    node.start();
  }

  private void deliverOne() {
    List<InFlight> inFlight = cluster.inFlight;
    InFlight packet =
        inFlight.remove(random.nextDouble() < disorder ? random.nextInt(inFlight.size()) : 0);
    if (random.nextDouble() < disorder / 4) {
      after(random.nextInt(300), () -> cluster.deliver(packet));
    }
    if (random.nextDouble() < disorder / 10) {
      after(random.nextInt(50), () -> cluster.deliver(packet));
    } else {
      cluster.deliver(packet);
    }
    if (random.nextInt(100) == 0) {
      tickEarly(anyNode());
    }
  }

  /** Clocks run ahead of the links, but never so far that a short fault would pass for a loss. */
  private void tickEarly(Node node) {
    if (earlyTicks.add(node, 1) < mostEarlyTicks) {
      node.tick();
    }
  }

  Node anyNode() {
    return cluster.nodes.get(random.nextInt(cluster.nodes.size()));
  }

  private void after(long steps, Runnable action) {
    events.add(new Event(step + steps, scheduled++, action));
  }
}
