package io.dcatalyst.launcher.cluster;

import com.google.common.net.HostAndPort;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.graph.Topologies;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.Tag;

/** Reads a cluster file, and says at which line it is wrong. */
final class ClusterFileReader extends YamlFile {
  private static final List<String> KEYS = List.of("agents", "edges", "tls");
  private static final String AGENTS = "agents: [\"site-a.example:7400\", \"site-b.example:7400\"]";

  ClusterFileReader(Path file) {
    super(file);
  }

  ClusterFile read() {
    Map<String, NodeTuple> entries =
        entries(
            KEYS, ClusterFile.FORMAT_VERSION, "a cluster file, which has a line such as " + AGENTS);
    List<HostAndPort> agents = agents(value(entries, "agents"));
    Node edges = value(entries, "edges");
    // An empty value must not pass for a wish for plain text.
    NodeTuple tls = entries.get("tls");
    return new ClusterFile(
        agents,
        edges == null ? null : edges(edges, agents.size()),
        tls == null ? null : tls(tls.getValueNode()));
  }

  private List<HostAndPort> agents(@Nullable Node node) {
    List<Node> items = node == null ? List.of() : items(node, "a list, as in " + AGENTS);
    if (items.isEmpty()) {
      throw new InputException(file + " lists no agents; add a line such as " + AGENTS);
    }
    if (items.size() > Topologies.MAX_AGENTS) {
      throw new InputException(
          file + " lists more agents than the limit of " + Topologies.MAX_AGENTS);
    }
    Addresses addresses = new Addresses();
    for (Node item : items) {
      addresses.add(text(item, "HOST:PORT, in quotes"), problem -> at(item, problem));
    }
    return addresses.list(problem -> at(items.get(0), problem));
  }

  private List<int[]> edges(Node node, int agents) {
    String form = "pairs of agent ids, as in edges: [[0, 1], [1, 2]]";
    List<int[]> edges = new ArrayList<>();
    for (Node item : items(node, form)) {
      int[] ends = items(item, form).stream().mapToInt(end -> number(end, form)).toArray();
      if (ends.length != 2) {
        throw at(item, "expected " + form);
      }
      int highest = Math.max(ends[0], ends[1]);
      if (highest >= agents) {
        throw at(item, "there is no agent " + highest + "; the ids are 0 to " + (agents - 1));
      }
      edges.add(ends);
    }
    return edges;
  }

  private Path tls(Node node) {
    String form = "the launcher's TLS folder, as in tls: certs/launcher";
    if (List.of(Tag.BOOL, Tag.NULL).contains(node.getTag()) || text(node, form).isEmpty()) {
      throw at(node, "expected " + form + "; for plain text leave the line out");
    }
    try {
      return file.resolveSibling(text(node, form));
    } catch (InvalidPathException e) {
      throw at(node, "expected " + form);
    }
  }
}
