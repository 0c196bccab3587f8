package io.dcatalyst.launcher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.dcatalyst.common.testing.Shared;
import io.dcatalyst.launcher.testing.Cli;
import io.dcatalyst.launcher.testing.Tool;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The start script, on a copy of the built jars. */
@DisabledOnOs(OS.WINDOWS)
class ScriptIT {
  @TempDir Path folder;
  private Path lib;
  private Path script;

  @BeforeEach
  void install() throws IOException {
    lib = Files.createDirectories(folder.resolve("tools/lib"));
    script = Files.createDirectories(lib.resolveSibling("bin")).resolve("dcatalyst");
    Files.copy(Shared.root().resolve("launcher/src/main/sh/dcatalyst"), script);
    for (Path jar : list(Shared.root().resolve("launcher/target/lib"), ".jar")) {
      Files.copy(jar, lib.resolve(jar.getFileName()));
    }
  }

  private static List<Path> list(Path parent, String ending) throws IOException {
    try (Stream<Path> files = Files.list(parent)) {
      return files.filter(file -> file.toString().endsWith(ending)).toList();
    }
  }

  private Cli run(Map<String, String> environment, String... args) throws Exception {
    List<String> command = new ArrayList<>(List.of("sh", script.toString()));
    command.addAll(List.of(args));
    Path out = folder.resolve("out.txt");
    Path err = folder.resolve("err.txt");
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile());
    builder.environment().putAll(environment);
    Process process = builder.start();
    try {
      assertThat(process.waitFor(10, TimeUnit.MINUTES)).as("ended").isTrue();
    } finally {
      process.destroy();
    }
    return new Cli(process.exitValue(), Cli.read(out), Cli.read(err));
  }

  @Test
  @Tag("slow")
  void classDataArchivesAreMadeOnceServeWithPlugInsAndDoNoHarmWhenBroken() throws Exception {
    Path plugIns = Files.createDirectory(folder.resolve("my plug-ins"));
    // With -Xshare:on, a JVM that cannot use its archive does not start.
    Map<String, String> strict =
        Map.of(
            "JAVA_OPTS", "-Xshare:on",
            "DCATALYST_AGENT_OPTS",
                "-Xshare:on -XshowSettings:properties -Xlog:class+load:file=loaded.txt",
            "DCATALYST_CLASSPATH", plugIns.toString());
    assertThat(run(strict, "demo", "--agents", "1").exits(0).err()).contains("Preparing");
    assertThat(
            Cli.read(folder.resolve("loaded.txt"))
                .lines()
                .filter(line -> line.contains(".LocalAgent ")))
        .singleElement()
        .asString()
        .endsWith("source: shared objects file");
    assertThat(Cli.read(folder.resolve("dcatalyst-out/agents/0/agent.log")))
        .contains(plugIns.toString());

    for (Path archive : List.of(list(lib, ".jsa").get(0), list(lib, ".jsa.agent").get(0))) {
      Files.delete(archive);
      Files.writeString(archive, "damaged");
    }
    Cli again = run(Map.of(), "demo", "--agents", "1").exits(0);
    assertThat(again.err()).doesNotContain("Preparing");
    assertThat(again.out()).startsWith("Converged");
  }

  /** The shell makes the names, since this JVM may itself be in the C locale. */
  @ParameterizedTest
  @ValueSource(strings = {"LC_ALL=C", "", "LANG=xx_XX.UTF-8 LC_CTYPE=C.UTF-8"})
  void namesBeyondAsciiWorkInAnyLocale(String locale) {
    Cli.writeRows(folder.resolve("rows"), 40, 1, 1, 2);
    String session =
        """
        name=$(printf 'b\\303\\274ro')
        mkdir "$name" && cp rows "$name/$name.svm" && cd "$name"
        run() { env -i "PATH=$PATH" "JAVA_HOME=$JAVA_HOME" DCATALYST_CDS=off $LOCALE sh "$SCRIPT" "$@"; }
        run train "$name.svm" --test "$PWD/$name.svm" --agents 1 --out "$name"
        test -s "$name/agents/0/agent.log"
        run predict "$name" "$name.svm" --out "$name.txt"
        test -s "$name.txt"
        """;
    Map<String, String> environment =
        Map.of(
            "LOCALE",
            locale,
            "SCRIPT",
            script.toString(),
            "JAVA_HOME",
            System.getProperty("java.home"));
    assertThat(new Tool(folder, environment).output(List.of("sh", "-ec", session)))
        .contains("Converged", "b\u00fcro");
  }

  @Test
  void theDemoRunsWithoutAWarningOnJava25() throws Exception {
    Path installed = Path.of("/usr/lib/jvm");
    Optional<Path> home =
        (Files.isDirectory(installed) ? list(installed, "") : List.<Path>of())
            .stream()
                .filter(java -> Files.exists(java.resolve("release")))
                .filter(java -> Cli.read(java.resolve("release")).contains("JAVA_VERSION=\"25"))
                .findFirst();
    assumeTrue(home.isPresent(), "there is no JDK 25 in " + installed);
    Cli demo = run(Map.of("JAVA_HOME", home.get().toString()), "demo", "--agents", "2").exits(0);
    assertThat(demo.out()).startsWith("Converged");
    assertThat(demo.err() + Cli.read(folder.resolve("dcatalyst-out/agents/0/agent.log")))
        .contains("finished")
        .doesNotContainIgnoringCase("warning", "SLF4J");
  }

  @Test
  void theAgentsJarNamesOnlyJarsThatAreThere() throws IOException {
    for (Path file : list(lib, ".jar")) {
      if (file.getFileName().toString().startsWith("dcatalyst-agent-")) {
        try (JarFile jar = new JarFile(file.toFile())) {
          assertThat(jar.getManifest().getMainAttributes().getValue("Class-Path").split(" ", -1))
              .allMatch(name -> Files.exists(lib.resolve(name)));
        }
        return;
      }
    }
    throw new AssertionError("there is no agent jar");
  }

  @Test
  void javaHomeAndJavaOptsAreHonoured() throws Exception {
    assertThat(run(Map.of("JAVA_HOME", folder.toString()), "--version").exits(1).err())
        .contains("found none at " + folder.resolve("bin/java"));
    assertThat(
            run(Map.of("JAVA_OPTS", "-XX:+UseG1GC -XshowSettings:vm -Xmx96m"), "--version")
                .exits(0)
                .err())
        .contains("Max. Heap Size: 96");
  }
}
