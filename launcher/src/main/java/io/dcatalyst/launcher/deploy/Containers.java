package io.dcatalyst.launcher.deploy;

import com.google.common.collect.Lists;
import io.dcatalyst.common.InputException;
import java.util.List;

/**
 * What the containers of a deployment have in common.
 *
 * @param memoryMib the limit of each
 */
public record Containers(String image, long memoryMib) {
  /** The user and the group that docker/Dockerfile sets. */
  static final int UID = 10_001;

  static final String STATE = "/var/lib/dcatalyst";
  static final String TLS = "/etc/dcatalyst/tls";

  static void checkName(String name) {
    if (!name.matches("[a-z]([-a-z0-9]{0,38}[a-z0-9])?")) {
      throw new InputException(
          "--name "
              + name
              + ": expected up to 40 small letters, digits and hyphens, as in train-1");
    }
  }

  static List<String> agentCommand(DeploymentSpec deployment, Workload.Packed packed) {
    List<String> command =
        Lists.newArrayList(
            "agent",
            "--listen=0.0.0.0:7400",
            "--state=" + STATE,
            deployment.insecure() ? "--insecure" : "--tls=" + TLS,
            "--metrics=0.0.0.0:7402",
            "--deployment=" + packed.jobStamp(deployment.graph()));
    if (deployment.containersHavePolicies()) {
      command.add("--policy=/etc/dcatalyst/policy/policy.yaml");
    }
    return command;
  }
}
