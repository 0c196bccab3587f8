package io.dcatalyst.launcher.deploy;

import com.google.common.net.HostAndPort;
import io.dcatalyst.common.graph.Topology;
import io.dcatalyst.launcher.cluster.ClusterFile;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What every kind of deployment is told.
 *
 * @param issuer null if the folder is to hold no keys
 * @param insecure whether there is no TLS; with TLS and no issuer, the cluster makes its own keys
 */
public record DeploymentSpec(
    Topology graph,
    Workload workload,
    @Nullable Issuer issuer,
    boolean insecure,
    SitePolicies policies) {
  int size() {
    return graph.size();
  }

  String clusterFile(List<HostAndPort> agents, String tls) {
    return new ClusterFile(agents, graph.edges(), insecure ? null : Path.of(tls)).toYaml();
  }

  boolean isKeyless() {
    return !insecure && issuer == null;
  }

  /** Whether agents in containers get their policies, which needs data of their own. */
  boolean containersHavePolicies() {
    return policies.inForce() && !workload.sites().isEmpty();
  }

  /** For templates. Exactly one of these is true. */
  Map<String, Object> modes() {
    return new HashMap<>(
        Map.of("insecure", insecure, "issued", issuer != null, "keyless", isKeyless()));
  }
}
