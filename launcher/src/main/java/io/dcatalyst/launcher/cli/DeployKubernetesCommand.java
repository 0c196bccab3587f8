package io.dcatalyst.launcher.cli;

import io.dcatalyst.launcher.deploy.DeploymentSpec;
import io.dcatalyst.launcher.deploy.Kubernetes;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code dcatalyst deploy kubernetes}. */
@Command(
    name = "kubernetes",
    description = "A kustomization. With neither DATA nor --site-data it runs the demo.",
    customSynopsis = "dcatalyst deploy kubernetes [DATA] [options] --out DIR",
    mixinStandardHelpOptions = true,
    sortOptions = false)
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class DeployKubernetesCommand implements Callable<Integer> {
  @Mixin private DeployOptions options;
  @Mixin private ContainerOptions containers;

  @Option(
      names = "--name",
      order = 5,
      paramLabel = "NAME",
      description = "Starts every object's name. Default: dcatalyst.")
  private String name = "dcatalyst";

  @Override
  public Integer call() {
    DeploymentSpec deployment = options.deployment(containers.keyless());
    return options.write(
        deployment, new Kubernetes(containers.forDeployment(deployment, options.spec()), name));
  }
}
