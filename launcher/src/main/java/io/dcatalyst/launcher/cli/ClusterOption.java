package io.dcatalyst.launcher.cli;

import io.dcatalyst.launcher.cluster.RunningAgents;
import io.dcatalyst.launcher.run.Cluster;
import java.nio.file.Path;
import java.time.Duration;
import picocli.CommandLine.Option;

/** The cluster of a command that deals with a job whose launcher has gone. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ClusterOption {
  private static final Duration PATIENCE = Duration.ofSeconds(20);

  @Option(
      names = "--cluster",
      required = true,
      paramLabel = "FILE",
      description = "The cluster file that train was given.")
  private Path file;

  Cluster connect() {
    return RunningAgents.of(file).connect(PATIENCE);
  }
}
