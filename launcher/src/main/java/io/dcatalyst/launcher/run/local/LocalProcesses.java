package io.dcatalyst.launcher.run.local;

import com.sun.management.OperatingSystemMXBean;
import io.dcatalyst.agent.job.Agent;
import io.dcatalyst.agent.job.Job;
import io.dcatalyst.agent.service.RemoteAgent;
import io.dcatalyst.agent.transport.grpc.Endpoints;
import io.dcatalyst.agent.transport.grpc.SharedSecret;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.options.OptionValues;
import io.dcatalyst.launcher.run.Cluster;
import io.dcatalyst.launcher.run.LaunchOptions;
import io.dcatalyst.launcher.run.Placement;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** {@code --runtime processes}: a JVM for each agent, on a free loopback port. */
public final class LocalProcesses implements Cluster {
  private static final long LEAST_BYTES_PER_JVM = 100 << 20;

  /** Up to here any machine will do, and asking for its memory would only slow the start. */
  private static final int FEW_AGENTS = 16;

  /** A JVM for each agent, run as {@code --agent-heap} and {@code --max-restarts} say. */
  public static Placement placement(OptionValues options) {
    return new Jvms(
        options.find(LaunchOptions.AGENT_HEAP).orElse(null),
        options.get(LaunchOptions.MAX_RESTARTS).intValue());
  }

  /** Without a heap, each JVM gets a share of the machine's memory. */
  private record Jvms(@Nullable String heap, int maxRestarts) implements Placement {
    @Override
    public String name() {
      return "processes";
    }

    @Override
    public Cluster open(Job job, Path out, Consumer<String> events) {
      return new LocalProcesses(this, job, out, events);
    }
  }

  private final AgentFolders folders;
  private final List<AgentProcess> processes = new ArrayList<>();
  private final List<RemoteAgent> agents = new ArrayList<>();
  private final Endpoints endpoints;

  private LocalProcesses(Jvms options, Job job, Path out, Consumer<String> events) {
    int size = job.topology().size();
    requireRoom(size);
    folders = new AgentFolders(job, out);
    String secret = SharedSecret.generate();
    Duration patience = RemoteAgent.patience(job.peerTimeout()).plusSeconds(2L * size);
    AgentProcess.Shared shared =
        new AgentProcess.Shared(secret, options.maxRestarts(), patience, events);
    List<String> java = JavaCommand.forAgents(size, options.heap());
    for (int id = 0; id < size; id++) {
      List<String> command = new ArrayList<>(java);
      command.add(folders.of(id).toAbsolutePath().toString());
      command.add(job.id());
      command.add(Integer.toString(AgentFolders.threadsEach(size)));
      processes.add(new AgentProcess(id, command, folders.log(id), shared));
    }
    processes.forEach(AgentProcess::start);
    endpoints = new Endpoints(new SharedSecret(secret), 1);
    for (AgentProcess process : processes) {
      agents.add(new RemoteAgent(endpoints, process::awaitAddress, patience));
    }
  }

  private static void requireRoom(int agents) {
    if (agents > FEW_AGENTS
        && ManagementFactory.getOperatingSystemMXBean() instanceof OperatingSystemMXBean system
        && agents * LEAST_BYTES_PER_JVM > system.getTotalMemorySize()) {
      throw new InputException(
          "--agents "
              + agents
              + ": this machine's memory holds at most "
              + system.getTotalMemorySize() / LEAST_BYTES_PER_JVM
              + " JVMs; use --runtime threads");
    }
  }

  @Override
  public List<RemoteAgent> agents() {
    return agents;
  }

  @Override
  public String address(int id) {
    return processes.get(id).awaitAddress();
  }

  @Override
  public long moves() {
    long moves = 0;
    for (AgentProcess process : processes) {
      moves += process.returns();
    }
    return moves;
  }

  @Override
  public int restarts(int id) {
    return processes.get(id).restarts();
  }

  @Override
  public void check() {
    processes.forEach(AgentProcess::check);
  }

  @Override
  public void started() {
    folders.deleteSurplus();
  }

  @Override
  public void suspend() {
    processes.forEach(AgentProcess::dismiss);
    awaitExits(Agent.LEAVE_GRACE.plusSeconds(1));
  }

  /** All that agents write is atomic, and they have nothing left to say, so they are killed. */
  @Override
  public void close() {
    processes.forEach(AgentProcess::kill);
    agents.forEach(RemoteAgent::close);
    endpoints.close();
    awaitExits(Duration.ofSeconds(10));
    folders.tidy();
  }

  private void awaitExits(Duration patience) {
    long deadline = System.nanoTime() + patience.toNanos();
    processes.forEach(process -> process.awaitExit(deadline));
  }
}
