package io.dcatalyst.launcher.cli;

import io.dcatalyst.common.InputException;
import picocli.CommandLine.Command;

/** {@code dcatalyst deploy}, whose work is done by a command for each target. */
@Command(
    name = "deploy",
    description = "Write a folder that runs a cluster, with fresh certificates.",
    mixinStandardHelpOptions = true,
    synopsisSubcommandLabel = "TARGET",
    commandListHeading = "%nTargets:%n",
    subcommands = {
      DeployComposeCommand.class,
      DeployKubernetesCommand.class,
      DeployHostsCommand.class
    },
    footerHeading = "%nExamples:%n",
    footer = {
      "  dcatalyst deploy compose a9a --agents 6 --topology ring --out cluster",
      "  dcatalyst deploy kubernetes a9a --image registry.example/dcatalyst:1 --out cluster",
      "  dcatalyst deploy hosts --hosts site-a.example:7400,site-b.example:7400 --out cluster"
    })
public final class DeployCommand implements Runnable {
  @Override
  public void run() {
    throw new InputException("deploy needs a target: compose, kubernetes or hosts");
  }
}
