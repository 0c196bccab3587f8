package io.dcatalyst.launcher.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.Resources;
import com.samskivert.mustache.Mustache;
import io.dcatalyst.common.io.Json;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * The templates beside this class. They escape nothing, so users' text goes through {@link #quote}.
 */
final class Templates {
  private Templates() {}

  static String fill(String name, Map<String, ?> values) {
    return Mustache.compiler()
        .escapeHTML(false)
        .withLoader(part -> new StringReader(read(part)))
        .compile(read(name))
        .execute(values);
  }

  /** A YAML string in which neither Compose nor Kubernetes finds a variable. */
  static String quote(String text) {
    return Json.compact(text.replace("$", "$$"));
  }

  /** A YAML list of such strings, a line for each, to follow a key. */
  static String list(List<String> words, int indent) {
    return words.stream()
        .map(word -> "\n" + " ".repeat(indent) + "- " + quote(word))
        .collect(Collectors.joining());
  }

  private static String read(String name) {
    try {
      return Resources.toString(Resources.getResource(Templates.class, name + ".mustache"), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
