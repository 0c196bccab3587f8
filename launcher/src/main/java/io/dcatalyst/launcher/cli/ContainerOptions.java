package io.dcatalyst.launcher.cli;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.launcher.deploy.Containers;
import io.dcatalyst.launcher.deploy.DeploymentSpec;
import io.dcatalyst.launcher.deploy.MemoryEstimate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of deployments that run in containers. */
final class ContainerOptions {
  private static final long LEAST_MIB = 256;

  @Option(names = "--image", order = 3, paramLabel = "NAME", description = "Default: dcatalyst.")
  private String image = "dcatalyst";

  @Option(
      names = "--memory",
      order = 4,
      paramLabel = "SIZE",
      description = "The limit of each container, such as 4g. Default: 2g, or more for large data.")
  private @Nullable String memory;

  @Option(
      names = "--keyless",
      order = 6,
      description = "Write no keys, so that the folder can be shared: the cluster makes its own.")
  private boolean keyless;

  boolean keyless() {
    return keyless;
  }

  Containers forDeployment(DeploymentSpec deployment, TrainingSpec spec) {
    if (!image.matches("\\w[\\w./:@-]*")) {
      throw new InputException(
          "--image " + image + ": expected a name such as registry.example/dcatalyst:1");
    }
    long given = memory == null ? 0 : mebibytes(memory);
    long estimate =
        MemoryEstimate.memoryMib(deployment.workload(), deployment.graph().size(), spec);
    return new Containers(image, memory == null ? estimate : given);
  }

  private static long mebibytes(String text) {
    Matcher size = Pattern.compile("(?i)([0-9]{1,7}(?:\\.[0-9]+)?) *(?:m|(g))i?b?").matcher(text);
    long mib =
        size.matches()
            ? (long) (Double.parseDouble(size.group(1)) * (size.group(2) == null ? 1 : 1024))
            : 0;
    if (mib < LEAST_MIB) {
      throw new InputException(
          "--memory " + text + ": expected a size such as 4g, and " + LEAST_MIB + "m at least");
    }
    return mib;
  }
}
