package io.dcatalyst.launcher.cluster;

import com.google.common.net.HostAndPort;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.graph.Topologies;
import io.dcatalyst.common.io.FileErrors;
import io.dcatalyst.common.io.TextInput;
import java.io.StringReader;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/** Reads YAML as nodes, which know their lines and keep every value as it was typed. */
final class ClusterFileReader {
  private static final int MAX_BYTES = 2 << 20;
  private static final String VERSION = "format_version";
  private static final List<String> KEYS = List.of("agents", "edges", "tls", VERSION);
  private static final String AGENTS = "agents: [\"site-a.example:7400\", \"site-b.example:7400\"]";

  private final Path file;

  ClusterFileReader(Path file) {
    this.file = file;
  }

  ClusterFile read() {
    Map<String, NodeTuple> entries = entries(parse());
    // First, since a later format may have keys that this one lacks.
    checkVersion(value(entries, VERSION));
    entries.forEach(
        (key, entry) -> {
          if (!KEYS.contains(key)) {
            throw at(
                entry.getKeyNode(),
                "unknown key "
                    + FileErrors.quote(key)
                    + "; the keys are "
                    + String.join(", ", KEYS));
          }
        });
    List<HostAndPort> agents = agents(value(entries, "agents"));
    Node edges = value(entries, "edges");
    // An empty value must not pass for a wish for plain text.
    NodeTuple tls = entries.get("tls");
    return new ClusterFile(
        agents,
        edges == null ? null : edges(edges, agents.size()),
        tls == null ? null : tls(tls.getValueNode()));
  }

  private @Nullable Node parse() {
    // The format is flat, so neither tabs nor the indentation of a key can mean anything.
    String text =
        TextInput.readString(file, MAX_BYTES)
            .replace('\t', ' ')
            .replaceAll("(?m)^ *(\\w+) *:(?=[ \\[\"]|$)", "$1: ");
    try {
      return new Yaml(new LoaderOptions()).compose(new StringReader(text));
    } catch (MarkedYAMLException e) {
      Mark mark = e.getContextMark() != null ? e.getContextMark() : e.getProblemMark();
      throw FileErrors.atLine(
          file,
          mark == null ? 1 : mark.getLine() + 1L,
          "this is not YAML: "
              + (e.getContext() == null ? "" : e.getContext() + ", ")
              + e.getProblem());
    } catch (YAMLException e) {
      throw new InputException(file + " is not YAML: " + e.getMessage(), e);
    }
  }

  private Map<String, NodeTuple> entries(@Nullable Node root) {
    if (!(root instanceof MappingNode mapping)) {
      throw new InputException(file + " is not a cluster file, which has a line such as " + AGENTS);
    }
    Map<String, NodeTuple> entries = new LinkedHashMap<>();
    for (NodeTuple entry : mapping.getValue()) {
      String key = text(entry.getKeyNode(), "a key").toLowerCase(Locale.ROOT);
      if (entries.put(key, entry) != null) {
        throw at(entry.getKeyNode(), FileErrors.quote(key) + " is given twice");
      }
    }
    return entries;
  }

  private static @Nullable Node value(Map<String, NodeTuple> entries, String key) {
    NodeTuple entry = entries.get(key);
    return entry == null || entry.getValueNode().getTag().equals(Tag.NULL)
        ? null
        : entry.getValueNode();
  }

  private void checkVersion(@Nullable Node node) {
    if (node != null && number(node, "a version, such as 1") != ClusterFile.FORMAT_VERSION) {
      throw at(
          node,
          "this release reads format_version "
              + ClusterFile.FORMAT_VERSION
              + "; install a newer one");
    }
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

  private List<Node> items(Node node, String expected) {
    if (node instanceof SequenceNode sequence) {
      return sequence.getValue();
    }
    throw at(node, "expected " + expected);
  }

  private int number(Node node, String expected) {
    String text = text(node, expected);
    if (!text.matches("[0-9]{1,9}")) {
      throw at(node, "expected " + expected + ", not " + FileErrors.quote(text));
    }
    return Integer.parseInt(text);
  }

  private String text(Node node, String expected) {
    if (node instanceof ScalarNode scalar) {
      return scalar.getValue().strip();
    }
    throw at(node, "expected " + expected);
  }

  private InputException at(Node node, String problem) {
    return FileErrors.atLine(file, node.getStartMark().getLine() + 1L, problem);
  }
}
