package io.dcatalyst.launcher.cluster;

import com.google.common.net.HostAndPort;
import io.dcatalyst.common.io.Json;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What a cluster file says.
 *
 * @param agents some may be {@link Addresses#DIAL_OUT}
 * @param edges null if {@code --topology} decides
 * @param tls the launcher's TLS folder; null for plain text
 */
public record ClusterFile(
    List<HostAndPort> agents, @Nullable List<int[]> edges, @Nullable Path tls) {
  public static final int FORMAT_VERSION = 1;

  /** A relative {@code tls} is taken from the file's own folder. */
  public static ClusterFile read(Path file) {
    return new ClusterFileReader(file).read();
  }

  public String toYaml() {
    StringBuilder yaml = new StringBuilder("format_version: " + FORMAT_VERSION + "\nagents:\n");
    agents.forEach(
        agent -> yaml.append("  - ").append(Json.compact(agent.toString())).append('\n'));
    if (edges != null) {
      yaml.append(
          edges.stream()
              .map(Arrays::toString)
              .collect(Collectors.joining(", ", "edges: [", "]\n")));
    }
    if (tls != null) {
      yaml.append("tls: ").append(Json.compact(tls.toString().replace('\\', '/'))).append('\n');
    }
    return yaml.toString();
  }
}
