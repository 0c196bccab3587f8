package io.dcatalyst.launcher;

import static org.assertj.core.api.Assertions.assertThat;

import io.dcatalyst.common.testing.Shared;
import io.dcatalyst.launcher.output.Version;
import io.dcatalyst.launcher.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The archive works where a user unpacks it. */
class ArchiveIT {
  @TempDir static Path scratch;
  private static Path home;

  @BeforeAll
  static void unpack() throws Exception {
    String name = "dcatalyst-" + Version.current();
    Path archive = Shared.root().resolve("launcher/target/" + name + ".tar.gz");
    Shared.require(Files.exists(archive), "-Dquick builds no archive");
    Path target = Files.createDirectory(scratch.resolve("my tools"));
    run("tar", "xzf", archive.toString(), "-C", target.toString());
    home = target.resolve(name);
    try (Stream<Path> unpacked = Files.list(target)) {
      assertThat(unpacked).containsExactly(home);
    }
  }

  private static String run(String... command) throws IOException, InterruptedException {
    Path log = Files.createTempFile(scratch, "log", ".txt");
    Process process =
        new ProcessBuilder(command)
            .directory(scratch.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      assertThat(process.waitFor(10, TimeUnit.MINUTES)).as("ended").isTrue();
    } finally {
      process.destroy();
    }
    assertThat(process.exitValue()).as(Cli.read(log)).isZero();
    return Cli.read(log);
  }

  @Test
  void itRunsUnderAPathWithASpaceAndThroughALink() throws Exception {
    Path script = home.resolve("bin/dcatalyst");
    assertThat(run(script.toString(), "demo", "--agents", "2"))
        .contains("Converged")
        .doesNotContain("WARNING");
    Path data = Cli.writeRows(scratch.resolve("my rows"), 100, 1, 1, 2);
    Path link = Files.createSymbolicLink(scratch.resolve("link"), script);
    run(link.toString(), "train", data.toString(), "--agents", "2", "--out", "my model");
    assertThat(scratch.resolve("my model/report.html")).isNotEmptyFile();
    assertThat(run(link.toString(), "predict", "my model", "my rows")).contains("accuracy");
  }

  @Test
  void everyLibraryIsCredited() throws IOException {
    assertThat(Cli.read(home.resolve("LICENSE"))).contains("Version 2.0");
    List<String> credited =
        Pattern.compile("`([\\w-]+-)\\*`")
            .matcher(Cli.read(home.resolve("THIRD-PARTY.md")))
            .results()
            .map(match -> match.group(1))
            .toList();
    try (Stream<Path> files = Files.list(home.resolve("lib"))) {
      assertThat(
              files
                  .map(file -> file.getFileName().toString())
                  .filter(name -> name.endsWith(".jar")))
          .hasSizeGreaterThan(10)
          .allMatch(
              jar -> jar.startsWith("dcatalyst-") || credited.stream().anyMatch(jar::startsWith));
    }
  }
}
