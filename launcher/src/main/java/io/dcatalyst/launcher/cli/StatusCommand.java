package io.dcatalyst.launcher.cli;

import io.dcatalyst.common.io.Json;
import io.dcatalyst.launcher.cluster.ClusterStatus;
import io.dcatalyst.launcher.cluster.StatusReport;
import io.dcatalyst.launcher.run.Cluster;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code dcatalyst status}. */
@Command(
    name = "status",
    description = "Show what the agents of a cluster are doing.",
    mixinStandardHelpOptions = true,
    footerHeading = "%nExamples:%n",
    footer = {
      "  dcatalyst status --cluster cluster.yaml",
      "%nExit codes: 0 all is well, 2 bad input, 4 an agent is unreachable or the job has failed."
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class StatusCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private ClusterOption agents;

  @Option(names = "--json", description = "Print one JSON object instead.")
  private boolean json;

  @Override
  public Integer call() {
    PrintWriter out = spec.commandLine().getOut();
    try (Cluster cluster = agents.connect()) {
      StatusReport report = new StatusReport(ClusterStatus.of(cluster));
      if (json) {
        out.println(Json.compact(report.asMap()));
      } else {
        report.lines().forEach(out::println);
      }
      return report.isTroubled() ? ExitCode.CLUSTER_FAILED : ExitCode.OK;
    }
  }
}
