package io.dcatalyst.launcher.cli;

import io.dcatalyst.common.InputException;
import io.dcatalyst.launcher.cluster.RunningAgents;
import io.dcatalyst.launcher.run.Placement;
import io.dcatalyst.launcher.run.local.LocalProcesses;
import io.dcatalyst.launcher.run.local.LocalThreads;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options that say where agents run. */
public final class PlacementOptions {
  @Option(
      names = "--runtime",
      order = 60,
      paramLabel = "KIND",
      description = "processes (default): a JVM each, over gRPC. threads: one JVM, in memory.")
  private @Nullable String runtime;

  @Option(
      names = "--cluster",
      order = 64,
      paramLabel = "FILE",
      description =
          "Use running agents, listed in this YAML file. Without DATA, each trains on its own --data.")
  private @Nullable Path cluster;

  @Option(
      names = "--attach",
      order = 65,
      description = "If the cluster has this very job from an earlier launcher, take it up.")
  private boolean attach;

  @Spec(Spec.Target.MIXEE)
  private @Nullable CommandSpec command;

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
    if (cluster != null) {
      return running(cluster);
    }
    if (attach) {
      throw new InputException(
          "--attach is for a --cluster; to go on with a local run use --resume");
    }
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

  private Placement running(Path file) {
    for (String local : List.of("--runtime", "--agent-heap", "--max-restarts")) {
      if (given(local) != null) {
        throw new InputException(local + " is for local agents, and cannot go with --cluster");
      }
    }
    RunningAgents agents = RunningAgents.of(file);
    int listed = agents.file().agents().size();
    if (given("--agents") instanceof Integer asked && asked != listed) {
      throw new InputException("--agents " + asked + ": " + file + " lists " + listed);
    }
    if (given("--topology") != null && agents.file().edges() != null) {
      command().getErr().println("note: --topology is not used, since " + file + " has edges");
    }
    return attach ? agents.attaching() : agents;
  }

  private @Nullable Object given(String option) {
    return command().getParseResult().matchedOptionValue(option, null);
  }

  private CommandLine command() {
    return Objects.requireNonNull(command).commandLine();
  }
}
