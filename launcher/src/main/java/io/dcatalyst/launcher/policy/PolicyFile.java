package io.dcatalyst.launcher.policy;

import io.dcatalyst.common.io.FileErrors;
import io.dcatalyst.engine.policy.Policy;
import io.dcatalyst.engine.policy.Rule;
import io.dcatalyst.launcher.cluster.YamlFile;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;

/**
 * Reads a site's policy. Whatever is doubtful is an error, since a rule must never lapse unseen.
 */
public final class PolicyFile extends YamlFile {
  private static final int FORMAT_VERSION = 1;
  private static final List<String> KEYS =
      EnumSet.complementOf(EnumSet.of(Rule.OWN_ROWS)).stream().map(Rule::key).toList();

  private final Map<String, NodeTuple> entries;

  private PolicyFile(Path file) {
    super(file);
    entries = entries(KEYS, FORMAT_VERSION, "a policy, which has lines such as min_rows: 20");
  }

  public static Policy read(Path file) {
    return new PolicyFile(file).policy();
  }

  private Policy policy() {
    return new Policy(
        true,
        find(Rule.REQUIRE_MASKED, this::truth).orElse(false),
        find(Rule.MIN_SITES, this::count).orElse(0),
        find(Rule.MIN_ROWS, this::count).orElse(0),
        find(Rule.MIN_CELL, this::count).orElse(0),
        find(Rule.MAX_TERMS_PER_ROW, this::share).orElse(Double.POSITIVE_INFINITY),
        find(Rule.COLUMNS, this::names));
  }

  private <T> Optional<T> find(Rule rule, Function<Node, T> parser) {
    return Optional.ofNullable(entries.get(rule.key())).map(NodeTuple::getValueNode).map(parser);
  }

  private boolean truth(Node node) {
    String text = text(node, "true or false");
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "true", "yes", "on" -> true;
      case "false", "no", "off" -> false;
      default -> throw at(node, "expected true or false, not " + FileErrors.quote(text));
    };
  }

  private int count(Node node) {
    return number(node, "a whole number");
  }

  private double share(Node node) {
    String expected = "a number above 0, such as 0.33";
    String text = text(node, expected);
    if (!text.matches("([0-9]{1,9}\\.?|[0-9]{0,9}\\.[0-9]+)([eE]-?[0-9]{1,2})?")
        || Double.parseDouble(text) == 0) {
      throw at(node, "expected " + expected + ", not " + FileErrors.quote(text));
    }
    return Double.parseDouble(text);
  }

  private List<String> names(Node node) {
    String expected = "a list of names, as in columns: [age, sex]";
    return items(node, expected).stream().map(item -> text(item, expected)).toList();
  }
}
