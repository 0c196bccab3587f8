package io.dcatalyst.launcher.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dcatalyst.agent.job.AgentLog;
import io.dcatalyst.agent.job.AgentSetup;
import io.dcatalyst.agent.job.Job;
import io.dcatalyst.agent.service.AgentServer;
import io.dcatalyst.agent.service.RemoteAgent;
import io.dcatalyst.agent.transport.grpc.Access;
import io.dcatalyst.agent.transport.grpc.Endpoints;
import io.dcatalyst.engine.TrainingProgram;
import io.dcatalyst.launcher.data.UserData;
import io.dcatalyst.proto.AgentStatus;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Long-lived agents in this JVM, on real ports, which a test can crash and start again. */
final class Services implements Placement, AutoCloseable {
  volatile AgentSetup.Program program = TrainingProgram::run;
  final Map<Integer, Path> ownData = new ConcurrentHashMap<>();

  final FaultyLinks links = new FaultyLinks();
  private final Path folder;
  private final int size;
  private final Map<Integer, AgentServer> servers = new ConcurrentHashMap<>();
  private final Map<Integer, String> addresses = new ConcurrentHashMap<>();
  private final PrintStream log;

  Services(Path folder, int size) {
    this.folder = folder;
    this.size = size;
    try {
      log =
          new PrintStream(
              new FileOutputStream(Files.createDirectories(folder).resolve("log").toFile()),
              true,
              UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  Services startAll() {
    for (int id = 0; id < size; id++) {
      start(id);
    }
    return this;
  }

  /** On a new port, which launchers learn as if from DNS, and the other agents do not. */
  void start(int id) {
    AgentServer.Options options =
        new AgentServer.Options(
            new InetSocketAddress(InetAddress.getLoopbackAddress(), 0),
            state(id),
            ownData.containsKey(id) ? UserData.of(ownData.get(id)) : null,
            Access.OPEN,
            1,
            new AgentLog(log),
            job -> true);
    AgentServer server =
        AgentServer.start(
            options,
            setup ->
                new AgentSetup(
                    setup.folder(),
                    links.around(setup.network()),
                    setup.timer(),
                    setup.log(),
                    1,
                    setup.ownData(),
                    true,
                    Duration.ofMillis(50),
                    (spec, shard, host) -> program.run(spec, shard, host)));
    servers.put(id, server);
    addresses.put(id, "127.0.0.1:" + server.port());
  }

  Path writeClusterFile(Path file) throws IOException {
    return Files.writeString(
        file,
        "agents: "
            + IntStream.range(0, size).mapToObj(id -> '"' + addresses.get(id) + '"').toList());
  }

  void crash(int id) {
    servers.remove(id).close();
  }

  void stopGracefully(int id) {
    servers.remove(id).leave();
  }

  Path state(int id) {
    return folder.resolve("state-" + id);
  }

  Path log() {
    return folder.resolve("log");
  }

  AgentStatus status(int id) {
    return servers.get(id).agent().status(Duration.ZERO, false);
  }

  @Override
  public String name() {
    return "services";
  }

  @Override
  public ClusterShape settle(ClusterShape asked) {
    return new ClusterShape(size, "path", asked.weights(), asked.partition());
  }

  @Override
  public Cluster open(Job job, Path out, Consumer<String> events) {
    return connect();
  }

  Cluster connect() {
    Endpoints endpoints = new Endpoints(Access.OPEN, 1);
    List<RemoteAgent> agents = new ArrayList<>();
    for (int id = 0; id < size; id++) {
      int agent = id;
      agents.add(new RemoteAgent(endpoints, () -> addresses.get(agent), Duration.ofMinutes(1)));
    }
    return new Cluster() {
      @Override
      public List<RemoteAgent> agents() {
        return agents;
      }

      @Override
      public String address(int id) {
        return addresses.get(id);
      }

      @Override
      public boolean outlivesLauncher() {
        return true;
      }

      @Override
      public void close() {
        agents.forEach(RemoteAgent::close);
        endpoints.close();
      }
    };
  }

  @Override
  public void close() {
    servers.values().forEach(AgentServer::close);
    log.close();
  }
}
