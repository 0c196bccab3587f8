package io.dcatalyst.launcher.run.local;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.net.HostAndPort;
import com.google.common.util.concurrent.Uninterruptibles;
import io.dcatalyst.agent.service.LocalAgent;
import io.dcatalyst.launcher.run.AgentThreads;
import io.dcatalyst.launcher.run.ClusterException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Keeps one agent's JVM running, by restarting it a bounded number of times. */
final class AgentProcess {
  /** What the JVM exits with under {@code -XX:+ExitOnOutOfMemoryError}. */
  private static final int OUT_OF_MEMORY = 3;

  /** Ctrl-C reaches the agents too, and the launcher needs a moment to see that it is meant. */
  private static final int INTERRUPTED = 130;

  /** What the agents of a run share. */
  record Shared(String secret, int maxRestarts, Duration startPatience, Consumer<String> events) {}

  private final int id;
  private final ProcessBuilder builder;
  private final Path log;
  private final Shared shared;
  private final Thread supervisor;
  private @Nullable Process process;
  private @Nullable String address;
  private @Nullable ClusterException gone;
  private int restarts;
  private int returns;
  private boolean stopping;

  AgentProcess(int id, List<String> command, Path log, Shared shared) {
    this.id = id;
    this.log = log;
    this.shared = shared;
    builder =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.appendTo(log.toFile()));
    supervisor = new Thread(this::supervise, "supervise-" + id);
    supervisor.setDaemon(true);
  }

  void start() {
    supervisor.start();
  }

  private void supervise() {
    try {
      for (Process current = spawn(); current != null; current = spawn()) {
        boolean listened = awaitPort(current);
        int code = current.waitFor();
        synchronized (this) {
          address = null;
        }
        if (code == INTERRUPTED) {
          Thread.sleep(300);
        }
        judge(code, listened);
      }
    } catch (IOException e) {
      giveUp(new ClusterException("agent " + id + " cannot start: " + e.getMessage()));
    } catch (ClusterException e) {
      giveUp(e);
    } catch (InterruptedException e) {
      // Only a stop interrupts.
    }
  }

  private synchronized @Nullable Process spawn() throws IOException {
    if (stopping) {
      return null;
    }
    process = builder.start();
    return process;
  }

  private boolean awaitPort(Process current) {
    // Standard input stays open: its end tells the agent that the launcher has gone.
    try (BufferedReader out =
        new BufferedReader(new InputStreamReader(current.getInputStream(), UTF_8))) {
      current.getOutputStream().write((shared.secret() + "\n").getBytes(UTF_8));
      current.getOutputStream().flush();
      for (String line = out.readLine(); line != null; line = out.readLine()) {
        if (line.startsWith(LocalAgent.REFUSED)) {
          throw new ClusterException("agent " + id + " " + line);
        }
        if (line.startsWith(LocalAgent.LISTENING)) {
          listening(Integer.parseInt(line.substring(LocalAgent.LISTENING.length())));
          return true;
        }
      }
    } catch (IOException died) {
      // Its exit code tells more.
    }
    return false;
  }

  private synchronized void listening(int port) {
    address =
        HostAndPort.fromParts(InetAddress.getLoopbackAddress().getHostAddress(), port).toString();
    returns = restarts;
    notifyAll();
  }

  private synchronized void judge(int code, boolean listened) {
    if (stopping) {
      return;
    }
    if (code == OUT_OF_MEMORY) {
      throw new ClusterException.OutOfMemory(
          "agent "
              + id
              + " ran out of memory; raise --agent-heap, or spread the rows over more machines");
    }
    boolean signalled = code > 128;
    String how = signalled ? "was killed by signal " + (code - 128) : "exited with code " + code;
    if (!listened && !signalled) {
      throw new ClusterException("agent " + id + " " + how + " as it started" + lastWords());
    }
    if (restarts == shared.maxRestarts()) {
      throw new ClusterException.Gone(
          "agent "
              + id
              + " is gone: it "
              + how
              + ", after "
              + restarts
              + (restarts == 1 ? " restart" : " restarts")
              + "; see "
              + log);
    }
    restarts++;
    shared.events().accept("agent " + id + " " + how + "; restarting it");
  }

  private String lastWords() {
    try {
      List<String> lines = new String(Files.readAllBytes(log), UTF_8).lines().toList();
      return (lines.isEmpty() ? "" : " (" + lines.get(lines.size() - 1).strip() + ")")
          + "; see "
          + log;
    } catch (IOException e) {
      return "";
    }
  }

  private synchronized void giveUp(ClusterException reason) {
    gone = reason;
    notifyAll();
  }

  synchronized void check() {
    if (gone != null) {
      throw gone;
    }
  }

  synchronized String awaitAddress() {
    long deadline = System.nanoTime() + shared.startPatience().toNanos();
    try {
      while (address == null) {
        check();
        if (stopping) {
          throw new CancellationException("stopped");
        }
        if (System.nanoTime() >= deadline) {
          throw new ClusterException("agent " + id + " has not come up; see " + log);
        }
        TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
      }
      return address;
    } catch (InterruptedException e) {
      throw AgentThreads.interrupted();
    }
  }

  synchronized int restarts() {
    return restarts;
  }

  /** Rises each time that a restarted agent listens again. */
  synchronized int returns() {
    return returns;
  }

  /** Asks the agent to checkpoint and exit. */
  void dismiss() {
    Process current = stop();
    try {
      if (current != null) {
        current.getOutputStream().close();
      }
    } catch (IOException alreadyDead) {
      // As good.
    }
  }

  void kill() {
    Process current = stop();
    if (current != null) {
      current.destroyForcibly();
    }
  }

  void awaitExit(long deadlineNanos) {
    Uninterruptibles.joinUninterruptibly(
        supervisor, Duration.ofNanos(deadlineNanos - System.nanoTime()));
  }

  private synchronized @Nullable Process stop() {
    stopping = true;
    notifyAll();
    return process;
  }
}
