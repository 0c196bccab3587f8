package io.dcatalyst.launcher.cluster;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.io.FileErrors;
import io.dcatalyst.common.io.TextInput;
import java.io.StringReader;
import java.nio.file.Path;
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

/** A flat YAML file as nodes, which know their lines and keep every value as it was typed. */
public abstract class YamlFile {
  private static final int MAX_BYTES = 2 << 20;
  private static final String VERSION = "format_version";

  protected final Path file;

  protected YamlFile(Path file) {
    this.file = file;
  }

  /**
   * Refuses another version, and keys that are unknown or repeated. {@code kind} names the format.
   */
  protected final Map<String, NodeTuple> entries(List<String> keys, int version, String kind) {
    if (!(parse() instanceof MappingNode mapping)) {
      throw new InputException(file + " is not " + kind);
    }
    Map<String, NodeTuple> entries = new LinkedHashMap<>();
    for (NodeTuple entry : mapping.getValue()) {
      String key = text(entry.getKeyNode(), "a key").toLowerCase(Locale.ROOT);
      if (entries.put(key, entry) != null) {
        throw at(entry.getKeyNode(), FileErrors.quote(key) + " is given twice");
      }
    }
    // First, since a later format may have keys that this one lacks.
    Node stated = value(entries, VERSION);
    if (stated != null && number(stated, "a version, such as 1") != version) {
      throw at(stated, "this release reads format_version " + version + "; install a newer one");
    }
    entries.forEach(
        (key, entry) -> {
          if (!keys.contains(key) && !key.equals(VERSION)) {
            throw at(
                entry.getKeyNode(),
                "unknown key "
                    + FileErrors.quote(key)
                    + "; the keys are "
                    + String.join(", ", keys)
                    + ", "
                    + VERSION);
          }
        });
    return entries;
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

  protected static @Nullable Node value(Map<String, NodeTuple> entries, String key) {
    NodeTuple entry = entries.get(key);
    return entry == null || entry.getValueNode().getTag().equals(Tag.NULL)
        ? null
        : entry.getValueNode();
  }

  protected final List<Node> items(Node node, String expected) {
    if (node instanceof SequenceNode sequence) {
      return sequence.getValue();
    }
    throw at(node, "expected " + expected);
  }

  protected final int number(Node node, String expected) {
    String text = text(node, expected);
    if (!text.matches("[0-9]{1,9}")) {
      throw at(node, "expected " + expected + ", not " + FileErrors.quote(text));
    }
    return Integer.parseInt(text);
  }

  protected final String text(Node node, String expected) {
    if (node instanceof ScalarNode scalar) {
      return scalar.getValue().strip();
    }
    throw at(node, "expected " + expected);
  }

  protected final InputException at(Node node, String problem) {
    return FileErrors.atLine(file, node.getStartMark().getLine() + 1L, problem);
  }
}
