package io.dcatalyst.launcher.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.net.HostAndPort;
import io.dcatalyst.agent.audit.AuditLog;
import io.dcatalyst.agent.job.AgentLog;
import io.dcatalyst.agent.job.AgentSetup;
import io.dcatalyst.agent.job.Safeguards;
import io.dcatalyst.agent.service.AgentServer;
import io.dcatalyst.agent.testing.Eventually;
import io.dcatalyst.agent.tls.MutualTls;
import io.dcatalyst.common.io.AtomicFiles;
import io.dcatalyst.engine.TrainingProgram;
import io.dcatalyst.engine.policy.Policy;
import io.dcatalyst.launcher.cluster.ClusterFile;
import io.dcatalyst.launcher.data.UserData;
import io.dcatalyst.launcher.policy.PolicyFile;
import io.dcatalyst.proto.AgentStatus;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Agents in this JVM with mutual TLS, on a path, each with a file of its own. */
public final class Sites implements AutoCloseable {
  private final Path folder;
  private final List<AgentServer> servers = new ArrayList<>();
  private final ByteArrayOutputStream log = new ByteArrayOutputStream();
  private volatile boolean holding;

  /** The options are for {@code dcatalyst certificates}. */
  public Sites(Path folder, int size, Object... options) {
    this.folder = folder;
    write(
        IntStream.range(0, size)
            .mapToObj(id -> HostAndPort.fromParts("127.0.0.1", id + 1))
            .toList());
    List<Object> command =
        new ArrayList<>(
            List.of("certificates --cluster", file(), "--out", folder.resolve("certs")));
    command.addAll(List.of(options));
    Cli.run(command.toArray()).exits(0);
    for (int id = 0; id < size; id++) {
      if (!Files.exists(data(id))) {
        AtomicFiles.writeString(data(id), "");
      }
      servers.add(start(id, 0));
    }
    write(IntStream.range(0, size).mapToObj(this::address).toList());
  }

  private AgentServer start(int id, int port) {
    AgentServer.Options options =
        new AgentServer.Options(
            new InetSocketAddress(InetAddress.getLoopbackAddress(), port),
            folder.resolve("state-" + id),
            UserData.of(data(id)),
            MutualTls.ofAgent(tls("agent-" + id)),
            1,
            new AgentLog(new PrintStream(log, true, UTF_8)),
            job -> true);
    Safeguards safeguards =
        new Safeguards(
            Files.exists(policy(id)) ? PolicyFile.read(policy(id)) : Policy.NONE,
            options.access().signatures(),
            new AuditLog(options.state()));
    AgentSetup.Program program =
        (spec, shard, host) -> {
          Eventually.await("the test lets go", () -> id > 0 || !holding);
          return TrainingProgram.run(spec, shard, host);
        };
    return AgentServer.start(
        options,
        s ->
            new AgentSetup(
                s.folder(),
                s.network(),
                s.timer(),
                s.log(),
                1,
                s.ownData(),
                true,
                s.leastCheckpointInterval(),
                program,
                safeguards));
  }

  private void write(List<HostAndPort> addresses) {
    List<int[]> path =
        IntStream.range(1, addresses.size()).mapToObj(id -> new int[] {id - 1, id}).toList();
    AtomicFiles.writeString(
        file(), new ClusterFile(addresses, path, Path.of("certs", "launcher")).toYaml());
  }

  public Path file() {
    return folder.resolve("cluster.yaml");
  }

  public Path tls(String identity) {
    return folder.resolve("certs").resolve(identity);
  }

  public Path data(int id) {
    return folder.resolve("site-" + id + ".svm");
  }

  /** Read when the agent starts, if it is there. */
  public Path policy(int id) {
    return folder.resolve("policy-" + id + ".yaml");
  }

  public Path audit(int id) {
    return folder.resolve("state-" + id).resolve(AuditLog.FILE);
  }

  public HostAndPort address(int id) {
    return HostAndPort.fromParts("127.0.0.1", servers.get(id).port());
  }

  public AgentStatus status(int id) {
    return servers.get(id).agent().status(Duration.ZERO, false);
  }

  public String log() {
    return log.toString(UTF_8);
  }

  /** While held, agent 0 does not begin a job's first round, so the job keeps running. */
  public void hold(boolean held) {
    holding = held;
  }

  public void awaitAll(AgentStatus.State state) {
    Eventually.await(
        "all are " + state,
        () -> IntStream.range(0, servers.size()).allMatch(id -> status(id).getState() == state));
  }

  /** Runs something while an agent is down. */
  public void without(int id, Runnable meanwhile) {
    int port = servers.get(id).port();
    servers.get(id).close();
    try {
      meanwhile.run();
    } finally {
      servers.set(id, start(id, port));
    }
  }

  @Override
  public void close() {
    holding = false;
    servers.forEach(AgentServer::close);
  }
}
