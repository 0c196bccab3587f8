package io.dcatalyst.launcher.cli;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.data.Partition;
import io.dcatalyst.common.io.Durations;
import io.dcatalyst.launcher.run.ClusterShape;
import io.dcatalyst.launcher.run.TrainRequest;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that shape a cluster, wherever its agents run. */
public final class LayoutOptions {
  @Option(names = "--agents", order = 50, paramLabel = "N", description = "Default: 4.")
  private @Nullable Integer agents;

  @Option(
      names = "--topology",
      order = 51,
      paramLabel = "GRAPH",
      description =
          "ring, path, star, grid, complete, expander (default), erdos-renyi:P, or a file with an"
              + " edge on each line.")
  private String topology = ClusterShape.DEFAULT.topology();

  @Option(
      names = "--weights",
      order = 52,
      paramLabel = "RULE",
      description = "metropolis (default), max-degree or laplacian.")
  private String weights = ClusterShape.DEFAULT.weights();

  @Option(
      names = "--partition",
      order = 53,
      paramLabel = "RULE",
      description = "shuffled (default), contiguous or by-label.")
  private String partition = ClusterShape.DEFAULT.partition().toString();

  @Option(
      names = "--peer-timeout",
      order = 54,
      paramLabel = "TIME",
      description = "How long a missing neighbour is waited for, such as 30s. Default: 5m.")
  private @Nullable String peerTimeout;

  public ClusterShape layout() {
    return new ClusterShape(
        agents != null ? agents : ClusterShape.DEFAULT.agents(),
        topology,
        weights,
        Partition.named(partition));
  }

  public boolean agentsGiven() {
    return agents != null;
  }

  public Duration peerTimeout() {
    try {
      return peerTimeout == null ? TrainRequest.DEFAULT_PEER_TIMEOUT : Durations.parse(peerTimeout);
    } catch (IllegalArgumentException e) {
      throw new InputException("--peer-timeout " + peerTimeout + ": " + e.getMessage(), e);
    }
  }
}
