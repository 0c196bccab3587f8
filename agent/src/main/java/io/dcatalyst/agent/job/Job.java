package io.dcatalyst.agent.job;

import com.google.common.primitives.Doubles;
import io.dcatalyst.agent.transport.Membership;
import io.dcatalyst.agent.transport.Timeouts;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.graph.Topology;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.proto.Graph;
import io.dcatalyst.proto.JobSpec;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * What a launcher asks of one agent.
 *
 * @param id new for every submission, a resumed one included
 * @param layout the launcher's options that shaped the graph and the shards, by name
 * @param ownData whether the agent trains on the file that it was started with
 */
public record Job(
    String id,
    int agent,
    TrainingSpec spec,
    Topology topology,
    Map<String, String> layout,
    Duration peerTimeout,
    boolean resume,
    boolean ownData) {
  public static final Duration LEAST_PEER_TIMEOUT = Duration.ofMillis(100);
  public static final Duration MOST_PEER_TIMEOUT = Duration.ofDays(365);

  public Job {
    if (!id.matches("[\\w.-]{1,64}") || agent < 0 || agent >= topology.size()) {
      throw new InputException("a job needs a plain id and a place in its graph");
    }
    checkPeerTimeout(peerTimeout);
    checkMinAgents(spec, topology.size());
  }

  public static void checkMinAgents(TrainingSpec spec, int agents) {
    long least = spec.find(Options.MIN_AGENTS).orElse(1L);
    if (least > agents) {
      throw new InputException("--min-agents " + least + ": there are only " + agents + " agents");
    }
    if (spec.get(Options.MASKED) && agents < 3) {
      throw new InputException(
          "--masked needs three sites, and so three agents or more; there "
              + (agents == 1 ? "is 1" : "are " + agents));
    }
    if (spec.get(Options.MASKED) && spec.has(Options.MIN_AGENTS) && least < agents) {
      throw new InputException(
          "--masked never goes on without a site, since the totals with and without it would give its numbers away; leave --min-agents out");
    }
  }

  public static void checkPeerTimeout(Duration timeout) {
    if (timeout.compareTo(LEAST_PEER_TIMEOUT) < 0 || timeout.compareTo(MOST_PEER_TIMEOUT) > 0) {
      throw new InputException("--peer-timeout must be between 100ms and a year");
    }
  }

  /** The fewest agents that may finish the job. */
  public int quorum() {
    int all = topology.size();
    return Math.max(all / 2 + 1, spec.find(Options.MIN_AGENTS).map(Long::intValue).orElse(all));
  }

  /** As the job begins. */
  Membership membership() {
    return new Membership(topology, layout.getOrDefault("weights", "metropolis"), agent, quorum());
  }

  Timeouts timeouts() {
    return new Timeouts(peerTimeout, spec.find(Options.STEP_TIMEOUT).orElse(null));
  }

  public Job forAgent(int other) {
    return new Job(id, other, spec, topology, layout, peerTimeout, resume, ownData);
  }

  public Job withSpec(TrainingSpec other) {
    return new Job(id, agent, other, topology, layout, peerTimeout, resume, ownData);
  }

  public JobSpec toProto() {
    Graph.Builder graph = Graph.newBuilder().setAgents(topology.size());
    for (int[] edge : topology.edges()) {
      graph.addEnds(edge[0]).addEnds(edge[1]);
    }
    for (double weight : topology.edgeWeights()) {
      graph.addEdgeWeights(weight);
    }
    for (double eigenvalue : topology.eigenvalues()) {
      graph.addEigenvalues(eigenvalue);
    }
    return withoutGraph().setGraph(graph).build();
  }

  JobSpec.Builder withoutGraph() {
    return JobSpec.newBuilder()
        .setId(id)
        .setAgent(agent)
        .addAllSettings(WireMaps.encode(spec.asText()))
        .addAllLayout(WireMaps.encode(layout))
        .setPeerTimeoutMillis(peerTimeout.toMillis())
        .setResume(resume)
        .setOwnData(ownData);
  }

  public static Job fromProto(JobSpec wire) {
    return new Job(
        wire.getId(),
        wire.getAgent(),
        TrainingSpec.fromText(WireMaps.decode(wire.getSettingsList())),
        topology(wire.getGraph()),
        WireMaps.decode(wire.getLayoutList()),
        Duration.ofMillis(wire.getPeerTimeoutMillis()),
        wire.getResume(),
        wire.getOwnData());
  }

  private static Topology topology(Graph graph) {
    List<int[]> edges = new ArrayList<>();
    for (int e = 0; e + 1 < graph.getEndsCount(); e += 2) {
      edges.add(new int[] {graph.getEnds(e), graph.getEnds(e + 1)});
    }
    try {
      return Topology.of(
          graph.getAgents(),
          edges,
          Doubles.toArray(graph.getEdgeWeightsList()),
          Doubles.toArray(graph.getEigenvaluesList()));
    } catch (IllegalArgumentException e) {
      throw new InputException("the job's graph is malformed: " + e.getMessage(), e);
    }
  }
}
