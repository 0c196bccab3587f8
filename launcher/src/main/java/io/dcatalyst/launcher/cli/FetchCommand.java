package io.dcatalyst.launcher.cli;

import io.dcatalyst.common.options.Options;
import io.dcatalyst.launcher.cluster.ClusterStatus;
import io.dcatalyst.launcher.cluster.Collector;
import io.dcatalyst.launcher.output.ProgressDisplay;
import io.dcatalyst.launcher.run.Cluster;
import io.dcatalyst.launcher.run.TrainResult;
import io.dcatalyst.launcher.run.TrainingData;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code dcatalyst fetch}. */
@Command(
    name = "fetch",
    description = "Wait for a cluster's job to end, and write the files that train would have.",
    mixinStandardHelpOptions = true,
    footerHeading = "%nExamples:%n",
    footer = {"  dcatalyst fetch --cluster cluster.yaml --out run", "%nExit codes: as for train."})
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class FetchCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private ClusterOption agents;

  @Option(names = "--test", paramLabel = "FILE", description = "Also score the model on this file.")
  private @Nullable Path test;

  @Option(names = "--out", paramLabel = "DIR", description = "Default: dcatalyst-out.")
  private Path out = Path.of("dcatalyst-out");

  @Override
  public Integer call() {
    if (test != null) {
      TrainingData.requireReadable(test);
    }
    CommandLine cli = spec.commandLine();
    try (Cluster cluster = agents.connect()) {
      Collector collector = new Collector(cluster, ClusterStatus.of(cluster));
      double tolerance = collector.job().spec().get(Options.TOL);
      ProgressDisplay display =
          new ProgressDisplay(cli.getErr(), ProgressDisplay.onTerminal(), tolerance);
      TrainResult result;
      try (display) {
        result = collector.collect(test, display);
      }
      return TrainCommand.deliver(result, out, display, cli);
    }
  }
}
