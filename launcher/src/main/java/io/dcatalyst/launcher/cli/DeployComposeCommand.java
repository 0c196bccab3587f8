package io.dcatalyst.launcher.cli;

import io.dcatalyst.launcher.deploy.Compose;
import io.dcatalyst.launcher.deploy.DeploymentSpec;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code dcatalyst deploy compose}. */
@Command(
    name = "compose",
    description = "A Compose project. With neither DATA nor --site-data it runs the demo.",
    customSynopsis = "dcatalyst deploy compose [DATA] [options] --out DIR",
    mixinStandardHelpOptions = true,
    sortOptions = false)
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class DeployComposeCommand implements Callable<Integer> {
  @Mixin private DeployOptions options;
  @Mixin private ContainerOptions containers;

  @Option(
      names = "--build",
      order = 5,
      paramLabel = "CHECKOUT",
      description = "Let Compose build a missing image from this checkout, as seen from --out.")
  private @Nullable String build;

  @Option(
      names = "--name",
      order = 5,
      paramLabel = "NAME",
      description = "Of the Compose project. Default: one that no other folder has.")
  private @Nullable String name;

  @Override
  public Integer call() {
    DeploymentSpec deployment = options.deployment(containers.keyless());
    return options.write(
        deployment, new Compose(containers.forDeployment(deployment, options.spec()), build, name));
  }
}
