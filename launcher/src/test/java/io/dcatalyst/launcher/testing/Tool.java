package io.dcatalyst.launcher.testing;

import static org.assertj.core.api.Assertions.assertThat;

import io.dcatalyst.common.testing.Shared;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Another program, run in a folder. */
public record Tool(Path folder, Map<String, String> environment) {
  public static Tool in(Path folder) {
    return new Tool(folder, Map.of());
  }

  public static boolean isInstalled(String name) {
    return Arrays.stream(System.getenv("PATH").split(File.pathSeparator, -1))
        .anyMatch(folder -> Files.isExecutable(Path.of(folder, name)));
  }

  public static void require(String name) {
    Shared.require(isInstalled(name), name + " is not installed");
  }

  /** Its standard output, if it succeeds. Strings are split at spaces, as in {@link Cli#run}. */
  public String output(Object... words) {
    return output(Cli.split(words));
  }

  public String output(List<String> command) {
    Cli result = run(command);
    assertThat(result.code()).as("%s printed:%n%s%s", command, result.out(), result.err()).isZero();
    return result.out();
  }

  public Cli run(Object... words) {
    return run(Cli.split(words));
  }

  public Cli run(List<String> command) {
    try {
      Path out = Files.createTempFile("tool", ".out");
      Path err = Files.createTempFile("tool", ".err");
      ProcessBuilder builder =
          new ProcessBuilder(command)
              .directory(folder.toFile())
              .redirectOutput(out.toFile())
              .redirectError(err.toFile());
      builder.environment().putAll(environment);
      Process process = builder.start();
      try {
        process.getOutputStream().close();
        boolean ended = process.waitFor(8, TimeUnit.MINUTES);
        assertThat(ended).as("%s has ended:%n%s%s", command, Cli.read(out), Cli.read(err)).isTrue();
        return new Cli(process.exitValue(), Cli.read(out), Cli.read(err));
      } finally {
        process.destroyForcibly();
        Files.delete(out);
        Files.delete(err);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }
}
