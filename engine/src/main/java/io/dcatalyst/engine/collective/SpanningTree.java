package io.dcatalyst.engine.collective;

import io.dcatalyst.common.graph.Topology;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * One agent's place in the breadth-first tree from the graph's centre.
 *
 * @param parent a position among the neighbours; −1 at the root
 * @param children positions among the neighbours, ascending
 * @param twin the root's child, as a position at either end of that edge, if its branch alone is
 *     the deepest; else −1. The two then swap their halves of a sum, which saves a round
 * @param inTwinBranch whether this agent is that child or below it
 */
record SpanningTree(
    int depth,
    int height,
    int parent,
    int[] children,
    boolean twinned,
    int twin,
    boolean inTwinBranch) {

  static SpanningTree of(Topology topology, int id) {
    int root = topology.centre();
    int height = topology.eccentricity(root);
    int[] deepBranches =
        IntStream.range(0, topology.size())
            .filter(agent -> agent != root && topology.distance(root, agent) == height)
            .map(agent -> branchOf(topology, root, agent))
            .distinct()
            .toArray();
    boolean twinned = deepBranches.length == 1;
    int[] neighbours = topology.neighbours(id);
    int parent = id == root ? -1 : Arrays.binarySearch(neighbours, towards(topology, root, id));
    int[] children =
        IntStream.range(0, neighbours.length)
            .filter(l -> neighbours[l] != root && towards(topology, root, neighbours[l]) == id)
            .toArray();
    int twin = -1;
    if (twinned && id == root) {
      twin = Arrays.binarySearch(neighbours, deepBranches[0]);
    } else if (twinned && id == deepBranches[0]) {
      twin = parent;
    }
    boolean inTwinBranch = twinned && id != root && branchOf(topology, root, id) == deepBranches[0];
    return new SpanningTree(
        topology.distance(root, id), height, parent, children, twinned, twin, inTwinBranch);
  }

  /** The agent's neighbour of lowest id on a shortest path to the target. */
  static int towards(Topology topology, int target, int agent) {
    for (int neighbour : topology.neighbours(agent)) {
      if (topology.distance(target, neighbour) < topology.distance(target, agent)) {
        return neighbour;
      }
    }
    return agent;
  }

  private static int branchOf(Topology topology, int root, int agent) {
    int branch = agent;
    while (topology.distance(root, branch) > 1) {
      branch = towards(topology, root, branch);
    }
    return branch;
  }

  int sumRounds() {
    return twinned ? 2 * height - 1 : 2 * height;
  }

  /** The twin if there is one, else the parent; −1 at a root without a twin. */
  int upLink() {
    return twin >= 0 ? twin : parent;
  }

  boolean isChild(int link) {
    return Arrays.binarySearch(children, link) >= 0;
  }
}
