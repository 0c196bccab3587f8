package io.dcatalyst.engine.collective;

import io.dcatalyst.common.graph.Topology;
import java.util.ArrayList;
import java.util.List;

/** Whose records this agent passes to whom, and when, so that each reaches each agent just once. */
final class FloodRoutes {
  private static final int[] NOBODY = new int[0];

  final int id;
  final int agents;
  final int rounds;

  /** By link, then round. */
  private final int[][][] sources;

  FloodRoutes(Topology topology, int id) {
    this.id = id;
    agents = topology.size();
    rounds = topology.diameter();
    int[] neighbours = topology.neighbours(id);
    sources = new int[neighbours.length][rounds][];
    for (int link = 0; link < neighbours.length; link++) {
      List<List<Integer>> byRound = new ArrayList<>();
      for (int round = 0; round < rounds; round++) {
        byRound.add(new ArrayList<>());
      }
      for (int source = 0; source < agents; source++) {
        int distance = topology.distance(source, id);
        if (distance < topology.distance(source, neighbours[link])
            && (source == id || SpanningTree.towards(topology, source, neighbours[link]) == id)) {
          byRound.get(distance).add(source);
        }
      }
      for (int round = 0; round < rounds; round++) {
        List<Integer> due = byRound.get(round);
        sources[link][round] = due.isEmpty() ? NOBODY : due.stream().mapToInt(s -> s).toArray();
      }
    }
  }

  int[] sources(int round, int link) {
    return sources[link][round];
  }
}
