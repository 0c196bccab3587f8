package io.dcatalyst.launcher.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import io.dcatalyst.launcher.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;

/** The manual's links lead somewhere, and its commands are ones that the command line takes. */
class ManualTest {
  private static final Path ROOT = Path.of(System.getProperty("dcatalyst.root"));
  private static final Pattern LINK = Pattern.compile("]\\((?!https?:)([^)#]*)(?:#([^)]*))?\\)");
  private static final Pattern COMMAND =
      Pattern.compile("(?m)^ {4,}(?:\\$ )?(?:\\./)?dcatalyst (.*)$");
  private static final Pattern WORD = Pattern.compile("\"[^\"]*\"|'[^']*'|\\S+");

  static List<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.list(ROOT.resolve("docs"))) {
      return Stream.concat(
              Stream.of(ROOT.resolve("README.md")),
              docs.filter(file -> file.toString().endsWith(".md")).sorted())
          .toList();
    }
  }

  private static List<String> anchors(Path page) {
    return Cli.read(page)
        .lines()
        .filter(line -> line.startsWith("#"))
        .map(
            line ->
                line.replaceFirst("#+ ", "")
                    .toLowerCase(Locale.ROOT)
                    .replaceAll("[^\\p{L}\\d _-]", "")
                    .replace(' ', '-'))
        .toList();
  }

  @ParameterizedTest
  @MethodSource("pages")
  void linksLeadSomewhere(Path page) {
    for (Matcher link = LINK.matcher(Cli.read(page)); link.find(); ) {
      Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
      assertThat(target).exists();
      if (link.group(2) != null) {
        assertThat(anchors(target)).as("%s", link.group()).contains(link.group(2));
      }
    }
  }

  @Test
  void commandsParse() throws IOException {
    CommandLine cli = Main.commandLine();
    int commands = 0;
    for (Path page : pages()) {
      for (Matcher command = COMMAND.matcher(Cli.read(page).replaceAll("\\\\\n", " "));
          command.find();
          commands++) {
        String[] words =
            WORD.matcher(command.group(1))
                .results()
                .takeWhile(word -> !word.group().matches("[#|>&].*"))
                .map(word -> word.group().replaceAll("^[\"']|[\"']$", ""))
                .toArray(String[]::new);
        assertThatCode(() -> cli.parseArgs(words))
            .as("%s: %s", page, command.group(1))
            .doesNotThrowAnyException();
      }
    }
    assertThat(commands).isGreaterThan(30);
  }
}
