package io.dcatalyst.launcher.testing;

import static io.dcatalyst.agent.testing.Eventually.await;
import static org.assertj.core.api.Assertions.assertThat;

import io.dcatalyst.launcher.cli.Main;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;

/** A command in a JVM of its own. Closing it ends that JVM and all that it has started. */
public final class LaunchedCommand implements AutoCloseable {
  private final Process process;
  private final Path out;
  private final Path err;
  private final Set<ProcessHandle> children = ConcurrentHashMap.newKeySet();

  /** The shell line, such as a {@code ulimit}, runs first. */
  public LaunchedCommand(Path scratch, String shellLine, Object... words) throws IOException {
    out = Files.createTempFile(scratch, "out", ".txt");
    err = Files.createTempFile(scratch, "err", ".txt");
    // Short runs are over before the second compiler would pay off.
    String quickStart = "-XX:TieredStopAtLevel=1 -Ddcatalyst.simd=false";
    List<String> command = new ArrayList<>(List.of("sh", "-c", shellLine + "\nexec \"$@\"", "sh"));
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(Cli.split(quickStart, "-XX:+UseSerialGC -XX:-UsePerfData -cp"));
    command.addAll(List.of(System.getProperty("java.class.path"), Main.class.getName()));
    command.addAll(Cli.split(words));
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectOutput(out.toFile()).redirectError(err.toFile());
    builder.environment().put("DCATALYST_AGENT_OPTS", quickStart);
    process = builder.start();
  }

  public long pid() {
    return process.pid();
  }

  public String err() {
    return Cli.read(err);
  }

  /** Waits for something that must happen while the command runs. */
  public void awaitWhileRunning(String what, Callable<Boolean> condition) {
    await(
        what,
        () -> {
          process.descendants().forEach(children::add);
          assertThat(process.isAlive()).as("running until %s:%n%s", what, err()).isTrue();
          return condition.call();
        });
  }

  /** Signals this command or one of its children, and nothing else. */
  public void signal(String name, long... pids) throws IOException, InterruptedException {
    process.descendants().forEach(children::add);
    StringBuilder line = new StringBuilder("kill -s " + name);
    for (long pid : pids) {
      assertThat(pid == pid() || children.stream().anyMatch(child -> child.pid() == pid)).isTrue();
      line.append(' ').append(pid);
    }
    new ProcessBuilder("sh", "-c", line.toString()).start().waitFor();
  }

  public Cli end() throws InterruptedException {
    long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(5);
    while (!process.waitFor(100, TimeUnit.MILLISECONDS)) {
      process.descendants().forEach(children::add);
      assertThat(System.nanoTime()).as("still running:%n%s", err()).isLessThan(deadline);
    }
    return new Cli(process.exitValue(), Cli.read(out), err());
  }

  /** Whether a process that the command started is still there. */
  public boolean hasChildren() {
    // An orphan that nobody has reaped counts as alive, but has no command.
    return children.stream()
        .anyMatch(child -> child.isAlive() && child.info().command().isPresent());
  }

  @Override
  public void close() {
    process.descendants().forEach(children::add);
    process.destroyForcibly();
    children.forEach(ProcessHandle::destroyForcibly);
    process.onExit().join();
  }
}
