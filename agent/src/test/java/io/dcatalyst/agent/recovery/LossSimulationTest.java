package io.dcatalyst.agent.recovery;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Multiset;
import com.google.common.collect.TreeMultiset;
import io.dcatalyst.agent.recovery.SimulatedCluster.Node;
import io.dcatalyst.common.graph.Topologies;
import io.dcatalyst.common.graph.Topology;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.StrengthList;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.engine.TrainingProgram;
import io.dcatalyst.engine.host.Host;
import io.dcatalyst.engine.host.MemoryCluster;
import io.dcatalyst.engine.host.Outcome;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * Agents and links are lost for good, among the faults of {@link FaultSimulationTest}, whose
 * properties set the schedules here too. Every agent ends, every outcome is the optimum for the
 * rows that it claims, and agents that are sound and enough always get one.
 */
class LossSimulationTest {
  private static final int SCHEDULES = Integer.getInteger("dcatalyst.schedules", 200);
  private static final long FIRST_SEED = Long.getLong("dcatalyst.firstSeed", 0);
  private static final double TOLERANCE = 1e-5;
  private static final List<String> METHODS =
      List.of("auto", "splitting", "auto", "dcatalyst-prox-ed");
  private static final List<String> GRAPHS =
      List.of("ring", "ring", "path", "star", "complete", "erdos-renyi:0.6");

  private final Multiset<String> endings = TreeMultiset.create();

  @Test
  void everyScheduleEndsWithTheOptimumOfAQuorumOrWithNoModel() {
    for (long seed = FIRST_SEED; seed < FIRST_SEED + SCHEDULES; seed++) {
      try {
        simulate(seed);
      } catch (AssertionError | RuntimeException e) {
        throw new AssertionError("seed " + seed + " failed: " + e.getMessage(), e);
      }
    }
    System.out.println("losses: " + SCHEDULES + " schedules; " + endings);
    if (SCHEDULES >= 200) {
      assertThat(endings.elementSet())
          .contains("no model", "without an agent", "without a link", "told", "from a model");
    }
  }

  private void simulate(long seed) {
    Random random = new Random(seed * 0x9E3779B97F4A7C15L);
    int agents = 3 + random.nextInt(4);
    Topology graph =
        Topologies.create(GRAPHS.get(random.nextInt(GRAPHS.size())), agents, "metropolis", seed);
    int quorum = random.nextInt(4) == 0 ? agents : agents / 2 + 1;
    RidgeSites sites = new RidgeSites(agents, random);
    TrainingSpec spec =
        TrainingSpec.DEFAULTS
            .with(Options.ALGORITHM, METHODS.get((int) (seed % METHODS.size())))
            .with(Options.LOSS, "squared")
            .with(Options.L2, StrengthList.of(RidgeSites.L2))
            .with(Options.TOL, TOLERANCE);
    boolean[] inherited = {false};
    IntFunction<Function<Host, Outcome>> programs =
        id ->
            host -> {
              inherited[0] |= host.memory().inherited("last-model/weights").isPresent();
              return TrainingProgram.run(spec, sites.shard(id), host);
            };
    Outcome undisturbed =
        MemoryCluster.run(graph, host -> programs.apply(host.network().id()).apply(host)).get(0);
    long steps = undisturbed.rounds() * 2 * graph.edges().size();
    Duration interval = Duration.ofMillis(steps / (3 + random.nextInt(40)));
    try (SimulatedCluster cluster =
        new SimulatedCluster(graph, programs, interval, quorum, LossSchedule.TIMEOUTS)) {
      LossSchedule schedule = new LossSchedule(cluster, random, steps * 2 / 3);
      schedule.run();
      for (Node node : cluster.nodes) {
        node.outcomes.forEach(outcome -> checkOptimal(outcome, node.id, sites, quorum));
      }
      Set<Integer> sound = schedule.largestSoundPart();
      for (int id : sound.size() >= quorum ? sound : Set.<Integer>of()) {
        assertThat(cluster.nodes.get(id).outcomes)
            .as("the outcomes of agent %s, with the failure %s", id, cluster.nodes.get(id).failure)
            .isNotEmpty()
            .allMatch(outcome -> Regrouping.leftOut(outcome).stream().noneMatch(sound::contains));
      }
      count(cluster.nodes, inherited[0]);
    }
  }

  private static void checkOptimal(Outcome outcome, int holder, RidgeSites sites, int quorum) {
    List<Integer> members =
        IntStream.range(0, outcome.rowsByAgent().length)
            .filter(id -> !Regrouping.leftOut(outcome).contains(id))
            .boxed()
            .toList();
    assertThat(members).contains(holder).hasSizeGreaterThanOrEqualTo(quorum);
    for (int id = 0; id < outcome.rowsByAgent().length; id++) {
      assertThat(outcome.rowsByAgent()[id]).isEqualTo(members.contains(id) ? sites.rows(id) : 0);
    }
    assertThat(outcome.status()).isEqualTo(Outcome.Status.CONVERGED);
    assertThat(sites.excess(outcome.weights(), members)).isBetween(-1e-12, 1.001 * TOLERANCE);
  }

  private void count(List<Node> nodes, boolean inherited) {
    endings.add(
        nodes.stream()
            .flatMap(node -> node.outcomes.stream())
            .findFirst()
            .map(LossSimulationTest::ending)
            .orElse("no model"));
    endings.add("from a model", inherited ? 1 : 0);
    boolean told =
        nodes.stream()
            .anyMatch(node -> node.failure != null && node.failure.message().contains("left out"));
    endings.add("told", told ? 1 : 0);
  }

  private static String ending(Outcome outcome) {
    if (!Regrouping.leftOut(outcome).isEmpty()) {
      return "without an agent";
    }
    return outcome.notes().toString().contains("was dead") ? "without a link" : "whole";
  }
}
