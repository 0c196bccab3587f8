package io.dcatalyst.agent.job;

import io.dcatalyst.common.graph.Topology;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.proto.Entry;
import io.dcatalyst.proto.StoredJob;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.zip.CRC32C;

/** What must stay the same for a checkpoint to stay valid: spec, graph, place and rows. */
final class ResumeKey {
  private ResumeKey() {}

  static StoredJob describe(Job job, boolean withGraph, long rows, String fingerprint) {
    return StoredJob.newBuilder()
        .setFormatVersion(StateFolder.JOB_FORMAT)
        .setJob(withGraph ? job.toProto() : job.withoutGraph().build())
        .setGraphDigest(digest(job.topology(), job.agent()))
        .setRows(rows)
        .setRowsFingerprint(fingerprint)
        .build();
  }

  /**
   * What has changed, for the user; nothing if the old checkpoints fit the new job.
   *
   * @param concealed whether the numbers of rows must stay at this site
   */
  static List<String> changes(StoredJob before, StoredJob now, boolean concealed) {
    List<String> changes = new ArrayList<>();
    compare(before.getJob().getSettingsList(), now.getJob().getSettingsList(), changes);
    compare(before.getJob().getLayoutList(), now.getJob().getLayoutList(), changes);
    int agent = now.getJob().getAgent();
    if (!changes.isEmpty()) {
      // A new seed or partition also moves the rows, which is not worth a word of its own.
      return changes;
    }
    if (before.getJob().getAgent() != agent) {
      changes.add("agent " + agent + " was agent " + before.getJob().getAgent());
    } else if (before.getGraphDigest() != now.getGraphDigest()) {
      changes.add("the graph has changed");
    } else if (concealed && !before.getRowsFingerprint().equals(now.getRowsFingerprint())) {
      changes.add("the data has changed at agent " + agent);
    } else if (before.getRows() != now.getRows()) {
      changes.add(
          "the data has changed: agent "
              + agent
              + " had "
              + before.getRows()
              + " rows, and now has "
              + now.getRows());
    } else if (!before.getRowsFingerprint().equals(now.getRowsFingerprint())) {
      changes.add("the data has changed: agent " + agent + " has as many rows, but not the same");
    }
    return changes;
  }

  /** Stamped into checkpoints. */
  static String owner(StoredJob job) {
    return "agent "
        + job.getJob().getAgent()
        + ", graph "
        + HexFormat.of().toHexDigits(job.getGraphDigest())
        + ", rows "
        + job.getRowsFingerprint()
        + ", "
        + brief(job.getJob().getSettingsList());
  }

  private static void compare(List<Entry> before, List<Entry> now, List<String> changes) {
    Map<String, String> old = brief(before);
    Map<String, String> fresh = brief(now);
    Set<String> names = new LinkedHashSet<>(old.keySet());
    names.addAll(fresh.keySet());
    for (String name : names) {
      String was = shown(name, old);
      String is = shown(name, fresh);
      if (!was.equals(is)) {
        changes.add("--" + name + " was " + was + ", and is now " + is);
      }
    }
  }

  private static Map<String, String> brief(List<Entry> entries) {
    Map<String, String> brief = WireMaps.decode(entries);
    // Leaving defaults out lets a later release, with more options, go on from this one's run.
    brief.entrySet().removeAll(TrainingSpec.DEFAULTS.asText().entrySet());
    // These say when to give an agent up, and change no number.
    brief.keySet().removeAll(List.of(Options.MIN_AGENTS.name(), Options.STEP_TIMEOUT.name()));
    brief.replaceAll(TrainingSpec::brief);
    return brief;
  }

  private static String shown(String name, Map<String, String> given) {
    String value = given.getOrDefault(name, TrainingSpec.DEFAULTS.asText().getOrDefault(name, ""));
    return value.isEmpty() ? "not given" : value;
  }

  /** Covers the agent's own edges; those of all agents together are the graph. */
  private static int digest(Topology topology, int agent) {
    int[] neighbours = topology.neighbours(agent);
    double[] weights = topology.weights(agent);
    ByteBuffer bytes = ByteBuffer.allocate(4 + 12 * neighbours.length).putInt(topology.size());
    for (int k = 0; k < neighbours.length; k++) {
      bytes.putInt(neighbours[k]).putDouble(weights[k]);
    }
    CRC32C crc = new CRC32C();
    crc.update(bytes.array());
    return (int) crc.getValue();
  }
}
