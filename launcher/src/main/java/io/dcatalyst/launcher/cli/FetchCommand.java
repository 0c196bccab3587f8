package io.dcatalyst.launcher.cli;

import io.dcatalyst.common.options.OptionValues;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.launcher.cluster.ClusterStatus;
import io.dcatalyst.launcher.cluster.Collector;
import io.dcatalyst.launcher.data.UserData;
import io.dcatalyst.launcher.output.ProgressDisplay;
import io.dcatalyst.launcher.run.Cluster;
import io.dcatalyst.launcher.run.LaunchOptions;
import io.dcatalyst.launcher.run.TrainResult;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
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
  @Mixin private ClusterOption agents;

  private Flags flags;

  @Spec
  void declare(CommandSpec command) {
    flags = new Flags(command, List.of(LaunchOptions.TEST, LaunchOptions.OUT));
  }

  @Override
  public Integer call() {
    OptionValues options = flags.values();
    Optional<Path> test = options.find(LaunchOptions.TEST);
    test.ifPresent(file -> UserData.of(file).kept());
    CommandLine cli = flags.commandLine();
    try (Cluster cluster = agents.connect()) {
      Collector collector = new Collector(cluster, ClusterStatus.of(cluster));
      double tolerance = collector.job().spec().get(Options.TOL);
      ProgressDisplay display =
          new ProgressDisplay(cli.getErr(), ProgressDisplay.onTerminal(), tolerance);
      TrainResult result;
      try (display) {
        result = collector.collect(test.orElse(null), display);
      }
      return TrainCommand.deliver(result, options.get(LaunchOptions.OUT), display, cli);
    }
  }
}
