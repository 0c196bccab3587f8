package io.dcatalyst.launcher.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.dcatalyst.common.io.Json;
import io.dcatalyst.launcher.cli.Main;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.CharBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** A finished command: its exit code and what it printed. */
public record Cli(int code, String out, String err) {
  /** Runs in this JVM. Strings are split at spaces, and anything else is one word. */
  public static Cli run(Object... words) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int code =
        Main.run(new PrintWriter(out), new PrintWriter(err), split(words).toArray(String[]::new));
    return new Cli(code, out.toString(), err.toString());
  }

  /** Text that stays one word, whatever its spaces. */
  public static Object word(String text) {
    return CharBuffer.wrap(text);
  }

  static List<String> split(Object... words) {
    List<String> args = new ArrayList<>();
    for (Object word : words) {
      args.addAll(
          word instanceof String text ? List.of(text.split(" ")) : List.of(word.toString()));
    }
    return args;
  }

  public Cli exits(int expected) {
    assertThat(code).as("exit code of a command that printed:%n%s%s", out, err).isEqualTo(expected);
    assertThat(err).doesNotContain("\tat ", "Exception", "WARNING");
    return this;
  }

  public static Map<String, Object> json(Path file) {
    return Json.read(file.toString(), read(file));
  }

  /** One field of every agent in a {@code result.json}. */
  public static List<Object> ofAgents(Path out, String field) {
    List<?> agents = (List<?>) json(out.resolve("result.json")).get("agents");
    return agents.stream().<Object>map(agent -> ((Map<?, ?>) agent).get(field)).toList();
  }

  public static String read(Path file) {
    try {
      return new String(Files.readAllBytes(file), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Writes two overlapping classes, with a feature for each scale. */
  public static Path writeRows(Path file, int rows, long seed, double... scales) {
    Random random = new Random(seed);
    StringBuilder text = new StringBuilder();
    for (int row = 0; row < rows; row++) {
      int label = row % 2 == 0 ? 1 : -1;
      text.append(label);
      for (int k = 0; k < scales.length; k++) {
        text.append(' ')
            .append(k + 1)
            .append(':')
            .append(scales[k] * (0.4 * label + random.nextGaussian()));
      }
      text.append('\n');
    }
    try {
      return Files.writeString(file, text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
