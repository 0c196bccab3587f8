package io.dcatalyst.launcher.cluster;

import com.google.common.net.HostAndPort;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.graph.Topologies;
import io.dcatalyst.common.graph.Topology;
import io.dcatalyst.launcher.run.ClusterShape;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The graph of agents with these addresses, some of which may dial out. */
public final class ClusterGraphs {
  private ClusterGraphs() {}

  /**
   * Without edges, the shape's topology joins the listening agents, and each of the others is the
   * neighbour of them all.
   */
  public static Topology of(
      List<HostAndPort> agents, @Nullable List<int[]> edges, ClusterShape shape, long seed) {
    int size = agents.size();
    int[] listening = IntStream.range(0, size).filter(id -> listens(agents, id)).toArray();
    Topology graph;
    if (edges != null) {
      graph = Topologies.fromEdges(size, edges, shape.weights());
    } else if (listening.length == size || Topologies.file(shape.topology()).isPresent()) {
      graph = Topologies.create(shape.topology(), size, shape.weights(), seed);
    } else {
      List<int[]> all = new ArrayList<>();
      for (int[] edge :
          Topologies.create(shape.topology(), listening.length, shape.weights(), seed).edges()) {
        all.add(new int[] {listening[edge[0]], listening[edge[1]]});
      }
      for (int relay : listening) {
        IntStream.range(0, size)
            .filter(id -> !listens(agents, id))
            .forEach(id -> all.add(new int[] {relay, id}));
      }
      graph = Topologies.fromEdges(size, all, shape.weights());
    }
    for (int[] edge : graph.edges()) {
      if (!listens(agents, edge[0]) && !listens(agents, edge[1])) {
        throw new InputException(
            "agents " + edge[0] + " and " + edge[1] + " both dial out, so no edge can join them");
      }
    }
    return graph;
  }

  private static boolean listens(List<HostAndPort> agents, int id) {
    return Addresses.listens(agents.get(id));
  }
}
