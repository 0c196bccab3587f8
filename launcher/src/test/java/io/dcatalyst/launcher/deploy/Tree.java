package io.dcatalyst.launcher.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.networknt.schema.InputFormat;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import io.dcatalyst.common.io.Json;
import io.dcatalyst.common.testing.Shared;
import io.dcatalyst.launcher.testing.Cli;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.yaml.snakeyaml.Yaml;

/** A piece of YAML, which may be absent. */
record Tree(Object value) {
  static List<Tree> documents(String yaml) {
    List<Tree> documents = new ArrayList<>();
    new Yaml().loadAll(yaml).forEach(document -> documents.add(new Tree(document)));
    return documents;
  }

  /** Follows keys that are joined by dots. */
  Tree at(String path) {
    Object found = value;
    for (String key : path.split("\\.", -1)) {
      found = found instanceof Map<?, ?> map ? map.get(key) : null;
    }
    return new Tree(found);
  }

  boolean has(String path) {
    return at(path).value != null;
  }

  String text(String path) {
    return has(path) ? at(path).value.toString() : "";
  }

  List<Tree> list(String path) {
    return at(path).value instanceof List<?> items
        ? items.stream().map(Tree::new).toList()
        : List.of();
  }

  List<String> texts(String path) {
    return list(path).stream().map(item -> item.value.toString()).toList();
  }

  Map<String, String> map(String path) {
    Map<String, String> texts = new HashMap<>();
    if (at(path).value instanceof Map<?, ?> map) {
      map.forEach((key, item) -> texts.put(key.toString(), item.toString()));
    }
    return texts;
  }

  /** What a schema of the shared folder has against it. */
  List<?> violations(String schema) {
    Map<String, Object> rules = new HashMap<>(Cli.json(Shared.file("schemas/" + schema)));
    // Without these the validator has nothing to look up.
    rules.keySet().removeAll(List.of("$schema", "$id"));
    return SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7)
        .getSchema(Json.compact(rules))
        .validate(Json.compact(value), InputFormat.JSON);
  }

  void assertPasses(String schema) {
    assertThat(violations(schema)).as("%s", value).isEmpty();
  }
}
