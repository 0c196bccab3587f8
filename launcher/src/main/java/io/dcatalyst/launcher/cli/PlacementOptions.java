package io.dcatalyst.launcher.cli;

import io.dcatalyst.common.InputException;
import io.dcatalyst.launcher.run.Placement;
import io.dcatalyst.launcher.run.local.LocalProcesses;
import io.dcatalyst.launcher.run.local.LocalThreads;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say where agents run. */
public final class PlacementOptions {
  @Option(
      names = "--runtime",
      order = 60,
      paramLabel = "KIND",
      description = "processes (default): a JVM each, over gRPC. threads: one JVM, in memory.")
  private @Nullable String runtime;

  @Option(
      names = "--agent-heap",
      order = 62,
      paramLabel = "SIZE",
      description = "The heap of each local JVM, such as 4g. Default: a share of the memory.")
  private @Nullable String heap;

  @Option(
      names = "--max-restarts",
      order = 63,
      paramLabel = "N",
      description = "How often a local JVM that dies is restarted. Default: 5.")
  private int maxRestarts = LocalProcesses.Options.DEFAULT.maxRestarts();

  public Placement placement() {
    return placement("processes");
  }

  public Placement placement(String defaultRuntime) {
    return switch (runtime != null ? runtime : defaultRuntime) {
      case "processes" -> new LocalProcesses.Options(heap, maxRestarts);
      case "threads" -> {
        if (heap != null) {
          throw new InputException(
              "--agent-heap is for --runtime processes; size this JVM with JAVA_OPTS=-Xmx" + heap);
        }
        yield LocalThreads.PLACEMENT;
      }
      default ->
          throw new InputException("--runtime " + runtime + ": expected processes or threads");
    };
  }
}
