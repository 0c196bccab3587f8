package io.dcatalyst.launcher.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.github.dockerjava.api.DockerClient;
import com.github.dockerjava.api.model.ContainerNetwork;
import io.dcatalyst.launcher.testing.Cli;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.containers.Container.ExecResult;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.Network;
import org.testcontainers.containers.wait.strategy.Wait;
import org.testcontainers.lifecycle.Startables;
import org.testcontainers.utility.MountableFile;

/**
 * Four agent containers on a ring. Each edge is a network of its own, and so is each agent's line
 * to the launchers.
 */
final class ContainerRing implements AutoCloseable {
  static final int SIZE = 4;

  private final DockerClient docker = DockerClientFactory.instance().client();
  private final Path folder;
  private final List<Network> networks = new ArrayList<>();
  private final List<GenericContainer<?>> containers = new ArrayList<>();

  /** The folder is what {@code deploy hosts} wrote, with a file {@code rows} for each agent. */
  ContainerRing(Path folder) {
    this.folder = folder;
  }

  void start() {
    for (int k = 0; k < 2 * SIZE; k++) {
      networks.add(Network.newNetwork());
    }
    for (int id = 0; id < SIZE; id++) {
      containers.add(
          container(networks.get(id), folder.resolve("agent-" + id))
              .withNetworkAliases("agent-" + id)
              .withCommand(
                  "agent --listen 0.0.0.0:7400 --state /var/lib/dcatalyst --tls /in/certs --data /in/rows --metrics 127.0.0.1:7402")
              .waitingFor(
                  Wait.forLogMessage(".*listening on.*", 1)
                      .withStartupTimeout(Duration.ofMinutes(3))));
    }
    Startables.deepStart(containers).join();
    for (int id = 0; id < SIZE; id++) {
      join(id, id);
      join((id + 1) % SIZE, id);
    }
  }

  private static GenericContainer<?> container(Network network, Path files) {
    return new GenericContainer<>(Docker.IMAGE)
        .withNetwork(network)
        .withEnv("JAVA_OPTS", "-XX:TieredStopAtLevel=1 -Ddcatalyst.simd=false")
        .withCopyFileToContainer(MountableFile.forHostPath(files, 0755), "/in");
  }

  GenericContainer<?> agent(int id) {
    return containers.get(id);
  }

  /** An idle container that reaches every agent, with the whole folder as {@code /in}. */
  GenericContainer<?> station() {
    GenericContainer<?> station =
        container(networks.get(0), folder)
            .withCreateContainerCmdModifier(c -> c.withEntrypoint("sleep"))
            .withCommand("1h");
    containers.add(station);
    station.start();
    for (Network line : networks.subList(1, SIZE)) {
      docker
          .connectToNetworkCmd()
          .withNetworkId(line.getId())
          .withContainerId(station.getContainerId())
          .exec();
    }
    return station;
  }

  /** Edge i joins agent i and the next. */
  void join(int id, int edge) {
    docker
        .connectToNetworkCmd()
        .withNetworkId(networks.get(SIZE + edge).getId())
        .withContainerId(agent(id).getContainerId())
        .withContainerNetwork(new ContainerNetwork().withAliases("agent-" + id))
        .exec();
  }

  void leave(int id, int edge) {
    docker
        .disconnectFromNetworkCmd()
        .withNetworkId(networks.get(SIZE + edge).getId())
        .withContainerId(agent(id).getContainerId())
        .exec();
  }

  void kill(GenericContainer<?> container) {
    docker.killContainerCmd(container.getContainerId()).exec();
  }

  /** With no time for a last checkpoint. */
  void restart(int id) {
    docker.restartContainerCmd(agent(id).getContainerId()).withTimeout(0).exec();
  }

  /** Whether an agent's port opens to another agent, on any of its addresses. */
  boolean reaches(int from, int to) {
    StringBuilder script = new StringBuilder();
    for (ContainerNetwork network :
        agent(to).getCurrentContainerInfo().getNetworkSettings().getNetworks().values()) {
      script.append(
          "timeout 2 bash -c ': </dev/tcp/" + network.getIpAddress() + "/7400 && echo open' & ");
    }
    return run(agent(from), script + "wait").out().contains("open");
  }

  /** The first series whose line matches; NaN while there is none. */
  double metric(int id, String series) {
    String page =
        run(
                agent(id),
                "exec 3<>/dev/tcp/127.0.0.1/7402; printf 'GET /metrics HTTP/1.0\\r\\n\\r\\n' >&3; cat <&3")
            .out();
    Matcher line = Pattern.compile("(?m)^dcatalyst_" + series + ".*} (\\S+)").matcher(page);
    return line.find() ? Double.parseDouble(line.group(1)) : Double.NaN;
  }

  static Cli run(GenericContainer<?> container, String script) {
    try {
      ExecResult result = container.execInContainer("bash", "-c", script);
      return new Cli(result.getExitCode(), result.getStdout(), result.getStderr());
    } catch (IOException | InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  /** Copies a station's results to a folder. */
  static Path results(GenericContainer<?> station, Path out) {
    assertThat(out.toFile().mkdirs()).isTrue();
    for (String name : List.of("model.txt", "result.json")) {
      station.copyFileFromContainer("/work/dcatalyst-out/" + name, out.resolve(name).toString());
    }
    return out;
  }

  @Override
  public void close() {
    containers.forEach(GenericContainer::stop);
    networks.forEach(Network::close);
  }
}
