package io.dcatalyst.launcher.deploy;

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

  static List<String> agentCommand(DeploymentSpec deployment) {
    return List.of(
        "agent",
        "--listen=0.0.0.0:7400",
        "--state=" + STATE,
        deployment.insecure() ? "--insecure" : "--tls=" + TLS,
        "--metrics=0.0.0.0:7402");
  }
}
