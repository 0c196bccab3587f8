package io.dcatalyst.launcher.run;

import io.dcatalyst.common.data.Partition;
import io.dcatalyst.common.graph.Topologies;
import io.dcatalyst.common.graph.Topology;
import io.dcatalyst.common.options.OptionValues;
import java.util.LinkedHashMap;
import java.util.Map;

/** How many agents there are, how they are joined and who gets which rows. */
public record ClusterShape(int agents, String topology, String weights, Partition partition) {
  public static ClusterShape of(OptionValues options) {
    return new ClusterShape(
        options.get(LaunchOptions.AGENTS).intValue(),
        options.get(LaunchOptions.TOPOLOGY),
        options.get(LaunchOptions.WEIGHTS),
        options.get(LaunchOptions.PARTITION));
  }

  public Topology graph(long seed) {
    return Topologies.create(topology, agents, weights, seed);
  }

  /** By option name. An edge list counts by its edges, so its path is left out. */
  public Map<String, String> asText() {
    Map<String, String> text = new LinkedHashMap<>();
    text.put("agents", Integer.toString(agents));
    text.put("topology", Topologies.file(topology).isPresent() ? "edge-list" : topology);
    text.put("weights", weights);
    text.put("partition", partition.toString());
    return text;
  }
}
