package io.dcatalyst.launcher.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import io.dcatalyst.common.options.Section;
import io.dcatalyst.launcher.request.TrainOptions;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * Keeps docs/options.md equal to {@code --help}. With {@code -Drewrite=true} it writes the page.
 */
class OptionsReferenceTest {
  private static final Path DOCS = Path.of(System.getProperty("dcatalyst.root"), "docs");

  private static final String INTRODUCTION =
      """
      # Options

      This page has the words of each command's `--help`. If an option is given twice, the last one
      counts, unless it may be repeated. Times are written as `500ms`, `30s`, `5m` or `1h`.
      """;

  /** By their full names, in the order of the help. */
  private static Map<String, CommandLine> commands(String prefix, CommandLine parent) {
    Map<String, CommandLine> commands = new LinkedHashMap<>();
    parent
        .getSubcommands()
        .forEach(
            (name, command) -> {
              if (command.getSubcommands().isEmpty()) {
                commands.put(prefix + name, command);
              }
              commands.putAll(commands(prefix + name + " ", command));
            });
    return commands;
  }

  private static Stream<ArgSpec> arguments(CommandLine command) {
    return Stream.<ArgSpec>concat(
            command.getCommandSpec().positionalParameters().stream(),
            command.getCommandSpec().options().stream()
                .filter(flag -> !flag.usageHelp() && !flag.versionHelp()))
        .filter(argument -> !argument.hidden());
  }

  private static String row(ArgSpec argument) {
    String usage =
        argument instanceof OptionSpec flag
            ? String.join(", ", flag.names())
                + (flag.arity().max() > 0 ? " " + flag.paramLabel() : "")
            : argument.paramLabel();
    String help = String.join(" ", argument.description()).replaceAll("([*<])", "\\\\$1");
    return "| `" + usage.replace("|", "\\|") + "` | " + help.replace("|", "\\|") + " |\n";
  }

  private static String table(Stream<String> rows) {
    return rows.collect(Collectors.joining("", "\n| option | meaning |\n|---|---|\n", ""));
  }

  private static String page() {
    Map<String, Section> sections = new HashMap<>();
    TrainOptions.WITH_REGRESSION.forEach(option -> sections.put(option.flag(), option.section()));
    // By heading and row, the commands that take it.
    Map<String, Map<String, Set<String>>> parts = new LinkedHashMap<>();
    Arrays.stream(Section.values())
        .forEach(section -> parts.put(section.heading(), new LinkedHashMap<>()));
    commands("", Main.commandLine())
        .forEach(
            (name, command) -> {
              String first = Splitter.on(' ').splitToList(name).get(0);
              arguments(command)
                  .forEach(
                      argument -> {
                        Section section =
                            argument instanceof OptionSpec flag && flag.userObject() == null
                                ? sections.get(flag.names()[0])
                                : null;
                        parts
                            .computeIfAbsent(
                                section == null ? "`" + first + "` alone" : section.heading(),
                                unused -> new LinkedHashMap<>())
                            .computeIfAbsent(row(argument), unused -> new LinkedHashSet<>())
                            .add(section == null ? name : first);
                      });
            });
    StringBuilder page = new StringBuilder(INTRODUCTION);
    parts.forEach(
        (heading, takers) -> {
          page.append("\n## " + heading + "\n");
          takers.keySet().stream()
              .collect(
                  Collectors.groupingBy(
                      row -> "`" + String.join("`, `", takers.get(row)) + "`",
                      LinkedHashMap::new,
                      Collectors.toList()))
              .forEach(
                  (names, rows) ->
                      page.append(heading.startsWith(names) ? "" : "\nFor " + names + ":\n")
                          .append(table(rows.stream())));
        });
    return page.toString();
  }

  @Test
  void thePageSaysWhatTheHelpSays() throws IOException {
    Path file = DOCS.resolve("options.md");
    if (Boolean.getBoolean("rewrite")) {
      Files.writeString(file, page());
    }

    assertThat(file)
        .as("run this test with -Drewrite=true")
        .content(StandardCharsets.UTF_8)
        .isEqualTo(page());
  }
}
