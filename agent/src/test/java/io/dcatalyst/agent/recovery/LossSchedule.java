package io.dcatalyst.agent.recovery;

import io.dcatalyst.agent.recovery.SimulatedCluster.Node;
import io.dcatalyst.agent.transport.Timeouts;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;

/** Adds to a {@link FaultSchedule} faults that outlast the timeouts. */
final class LossSchedule {
  /** A tick is a second. */
  private static final int PATIENCE_TICKS = 16;

  static final Timeouts TIMEOUTS =
      new Timeouts(Duration.ofSeconds(PATIENCE_TICKS), Duration.ofSeconds(PATIENCE_TICKS));

  private final SimulatedCluster cluster;
  private final FaultSchedule schedule;
  private final Random random;
  private final Set<Integer> harmedAgents = new HashSet<>();
  private final Set<Set<Integer>> harmedEdges = new HashSet<>();

  LossSchedule(SimulatedCluster cluster, Random random, long faultFreeSteps) {
    this.cluster = cluster;
    this.random = random;
    schedule = new FaultSchedule(cluster, random, faultFreeSteps);
    schedule.mostEarlyTicks = 3;
  }

  void run() {
    schedule.add(this::strike);
    if (random.nextInt(4) == 0) {
      schedule.add(this::strike);
    }
    schedule.run(0, 20 * PATIENCE_TICKS);
  }

  /** The largest set of agents that no lasting fault has touched or parted. */
  Set<Integer> largestSoundPart() {
    Set<Integer> largest = Set.of();
    for (Node first : cluster.nodes) {
      List<Integer> part = new ArrayList<>(List.of(first.id));
      part.removeAll(harmedAgents);
      for (int k = 0; k < part.size(); k++) {
        for (int other : cluster.topology.neighbours(part.get(k))) {
          if (!part.contains(other)
              && !harmedAgents.contains(other)
              && !harmedEdges.contains(Set.of(part.get(k), other))) {
            part.add(other);
          }
        }
      }
      largest = part.size() > largest.size() ? Set.copyOf(part) : largest;
    }
    return largest;
  }

  private void strike() {
    Node victim = schedule.anyNode();
    int[] neighbours = cluster.topology.neighbours(victim.id);
    switch (random.nextInt(7)) {
      case 0, 1 -> lose(victim);
      case 2 -> {
        lose(victim);
        schedule.afterTicks(aboutTheTimeout(), () -> victim.gone = false);
      }
      case 3 -> {
        harmedAgents.add(victim.id);
        victim.stuck = true;
      }
      case 4, 5 ->
          sever(List.of(new int[] {victim.id, neighbours[random.nextInt(neighbours.length)]}));
      default -> {
        int side = random.nextInt();
        sever(
            cluster.topology.edges().stream()
                .filter(edge -> (side >> edge[0] & 1) != (side >> edge[1] & 1))
                .toList());
      }
    }
    // More may go wrong while the others agree, or after they have.
    switch (random.nextInt(8)) {
      case 0, 1 -> schedule.afterTicks(PATIENCE_TICKS + random.nextInt(3) - 1, schedule::strike);
      case 2, 3 -> schedule.afterTicks(PATIENCE_TICKS + 1, () -> schedule.add(schedule::strike));
      case 4 -> schedule.afterTicks(PATIENCE_TICKS + 1, () -> schedule.add(this::strike));
      default -> {}
    }
  }

  private void lose(Node victim) {
    harmedAgents.add(victim.id);
    victim.gone = true;
    victim.crash();
  }

  private void sever(List<int[]> edges) {
    for (int[] edge : edges) {
      harmedEdges.add(Set.of(edge[0], edge[1]));
      cluster.sever(edge[0], edge[1]);
    }
    if (random.nextInt(3) == 0) {
      schedule.afterTicks(
          aboutTheTimeout(),
          () -> {
            for (int[] edge : edges) {
              cluster.severed.remove(Set.of(edge[0], edge[1]));
              cluster.heal(edge[0], edge[1]);
            }
          });
    }
  }

  /** So that some agents may have given up, and others not yet. */
  private int aboutTheTimeout() {
    return PATIENCE_TICKS - 2 + random.nextInt(8);
  }
}
