package io.dcatalyst.launcher.cli;

import io.dcatalyst.launcher.cluster.Cancellation;
import io.dcatalyst.launcher.run.Cluster;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code dcatalyst cancel}. */
@Command(
    name = "cancel",
    description = "End a cluster's job. Its checkpoints are kept for train --resume.",
    mixinStandardHelpOptions = true,
    footerHeading = "%nExamples:%n",
    footer = {"  dcatalyst cancel --cluster cluster.yaml"})
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class CancelCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private ClusterOption agents;

  @Override
  public Integer call() {
    try (Cluster cluster = agents.connect()) {
      Cancellation.cancelAll(cluster, spec.commandLine().getOut()::println);
      return ExitCode.OK;
    }
  }
}
