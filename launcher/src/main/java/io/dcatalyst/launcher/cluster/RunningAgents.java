package io.dcatalyst.launcher.cluster;

import io.dcatalyst.agent.job.Job;
import io.dcatalyst.agent.service.RemoteAgent;
import io.dcatalyst.agent.tls.MutualTls;
import io.dcatalyst.agent.transport.grpc.Access;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.graph.Topology;
import io.dcatalyst.common.io.ShellWords;
import io.dcatalyst.launcher.run.Cluster;
import io.dcatalyst.launcher.run.ClusterShape;
import io.dcatalyst.launcher.run.Placement;
import io.dcatalyst.launcher.run.TrainListener;
import io.dcatalyst.launcher.run.TrainRequest;
import io.dcatalyst.launcher.run.TrainResult;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** The agents that a cluster file lists. */
public final class RunningAgents implements Placement {
  private final Path path;
  private final ClusterFile file;
  private final boolean attaching;

  private RunningAgents(Path path, ClusterFile file, boolean attaching) {
    this.attaching = attaching;
    this.path = path;
    this.file = file;
  }

  /** Throws {@link InputException} for a bad file. It connects to nothing yet. */
  public static RunningAgents of(Path clusterFile) {
    return new RunningAgents(clusterFile, ClusterFile.read(clusterFile), false);
  }

  /** As with {@code --attach}. */
  public RunningAgents attaching() {
    return new RunningAgents(path, file, true);
  }

  @Override
  public Optional<TrainResult> attach(TrainRequest request, TrainListener listener) {
    return attaching ? new Attachment(this, request, listener).result() : Optional.empty();
  }

  public ClusterFile file() {
    return file;
  }

  @Override
  public String name() {
    return "cluster";
  }

  @Override
  public ClusterShape settle(ClusterShape asked) {
    // A shape calls its graph an edge list when it names a file.
    String topology = file.edges() == null ? asked.topology() : path.toAbsolutePath().toString();
    return new ClusterShape(file.agents().size(), topology, asked.weights(), asked.partition());
  }

  @Override
  public Topology graph(ClusterShape shape, long seed) {
    List<int[]> edges = file.edges();
    try {
      return ClusterGraphs.of(file.agents(), edges, shape, seed);
    } catch (InputException e) {
      throw edges == null ? e : new InputException(path + ": " + e.getMessage(), e);
    }
  }

  @Override
  public String afterInterrupt() {
    return "The agents go on. Use dcatalyst status, fetch or cancel with "
        + ShellWords.join(List.of("--cluster", path.toString()));
  }

  @Override
  public Cluster open(Job job, Path out, Consumer<String> events) {
    Path tls = file.tls();
    if (tls != null) {
      MutualTls.ofLauncher(tls).expiry().warning(Instant.now()).ifPresent(events);
    }
    return connect(RemoteAgent.patience(job.peerTimeout()));
  }

  /** The patience is for one answer of one agent. */
  public Cluster connect(Duration patience) {
    Path tls = file.tls();
    return new RemoteCluster(
        file.agents(), tls == null ? Access.OPEN : MutualTls.ofLauncher(tls), patience);
  }
}
