package io.dcatalyst.launcher.run.local;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dcatalyst.agent.job.Agent;
import io.dcatalyst.agent.job.AgentLog;
import io.dcatalyst.agent.job.AgentSetup;
import io.dcatalyst.agent.job.Job;
import io.dcatalyst.agent.job.StateFolder;
import io.dcatalyst.agent.transport.memory.MemoryNetwork;
import io.dcatalyst.common.io.FileErrors;
import io.dcatalyst.launcher.run.AgentThreads;
import io.dcatalyst.launcher.run.Cluster;
import io.dcatalyst.launcher.run.Placement;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.Consumer;

/** {@code --runtime threads}: the same agents, in the launcher's JVM and on links in memory. */
public final class LocalThreads implements Cluster {
  public static final Placement PLACEMENT =
      new Placement() {
        @Override
        public String name() {
          return "threads";
        }

        @Override
        public Cluster open(Job job, Path out, Consumer<String> events) {
          LocalThreads cluster = new LocalThreads(new AgentFolders(job, out));
          try {
            cluster.start(job.topology().size());
            return cluster;
          } catch (RuntimeException e) {
            cluster.close();
            throw e;
          }
        }
      };

  private final AgentFolders folders;
  private final List<Agent> agents = new ArrayList<>();
  private final List<PrintStream> logs = new ArrayList<>();
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(
          task -> {
            Thread thread = new Thread(task, "pulses");
            thread.setDaemon(true);
            return thread;
          });

  private LocalThreads(AgentFolders folders) {
    this.folders = folders;
  }

  private void start(int size) {
    MemoryNetwork network = new MemoryNetwork();
    for (int id = 0; id < size; id++) {
      try {
        logs.add(
            new PrintStream(new FileOutputStream(folders.log(id).toFile(), true), false, UTF_8));
      } catch (IOException e) {
        throw FileErrors.cannotWrite(folders.log(id), e);
      }
      agents.add(
          new Agent(
              new AgentSetup(
                  StateFolder.open(folders.of(id)),
                  network,
                  timer,
                  new AgentLog(logs.get(id)),
                  AgentFolders.threadsEach(size),
                  null,
                  false)));
    }
  }

  @Override
  public List<Agent> agents() {
    return agents;
  }

  @Override
  public String address(int id) {
    return "";
  }

  @Override
  public void started() {
    folders.deleteSurplus();
  }

  @Override
  public void suspend() {
    boolean interrupted = Thread.interrupted();
    try {
      AgentThreads.forEach("leave", size(), id -> agents.get(id).leave(Agent.LEAVE_GRACE));
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  @Override
  public void close() {
    agents.forEach(agent -> agent.leave(Duration.ZERO));
    agents.forEach(Agent::close);
    timer.shutdownNow();
    logs.forEach(PrintStream::close);
  }
}
