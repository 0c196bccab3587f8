package io.dcatalyst.agent.recovery;

import static org.assertj.core.api.Assertions.assertThat;

import io.dcatalyst.agent.job.OutcomeCodec;
import io.dcatalyst.agent.transport.Timeouts;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.data.RowBuffer;
import io.dcatalyst.common.graph.Topologies;
import io.dcatalyst.common.graph.Topology;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.StrengthList;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.common.shard.Shard;
import io.dcatalyst.engine.TrainingProgram;
import io.dcatalyst.engine.catalog.Algorithms;
import io.dcatalyst.engine.host.Host;
import io.dcatalyst.engine.host.MemoryCluster;
import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.engine.testing.Averaging;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Whatever the faults, every agent ends with the outcome of an undisturbed run, bit for bit. {@code
 * -Ddcatalyst.schedules=1000} sets how many schedules run, and {@code -Ddcatalyst.firstSeed=N} the
 * seed of the first.
 */
class FaultSimulationTest {
  private static final int SCHEDULES = Integer.getInteger("dcatalyst.schedules", 90);
  private static final long FIRST_SEED = Long.getLong("dcatalyst.firstSeed", 0);
  private static final List<String> METHODS =
      List.of("auto", "splitting", "dcatalyst-prox-ed", "dcatalyst-pmgt-lsvrg");
  private static final List<String> GRAPHS =
      List.of("ring", "path", "star", "complete", "erdos-renyi:0.6");

  private int crashes;
  private int resumptions;
  private int fromScratch;

  @Test
  void theMachineryAloneSurvivesEverySchedule() {
    for (long seed = FIRST_SEED; seed < FIRST_SEED + 4L * SCHEDULES; seed++) {
      simulate("averaging", seed, graph -> host -> Averaging.run(host, 20));
    }
    report("averaging", 4 * SCHEDULES);
  }

  @Test
  void trainingSurvivesEverySchedule() {
    for (long seed = FIRST_SEED; seed < FIRST_SEED + SCHEDULES; seed++) {
      Random random = new Random(seed * 7919);
      TrainingSpec spec =
          spec(METHODS.get((int) (seed % METHODS.size())))
              .with(Options.L1, StrengthList.of(random.nextBoolean() ? 0 : 0.01))
              .with(Options.SEED, seed);
      simulate(spec.toString(), seed, graph -> training(spec, graph, random));
    }
    report("training", SCHEDULES);
  }

  @ParameterizedTest
  @MethodSource("algorithms")
  void everyAlgorithmGoesOnFromItsCheckpoints(String algorithm) {
    TrainingSpec spec =
        spec(algorithm).with(Options.LOSS, "squared").with(Options.MAX_ROUNDS, 250L);
    for (long seed = 0; resumptions == 0 || seed < 2; seed++) {
      assertThat(seed).as("schedules without a usable checkpoint").isLessThan(40);
      simulate(algorithm, seed, graph -> training(spec, graph, new Random(1)));
    }
  }

  static Stream<String> algorithms() {
    return Algorithms.all().stream()
        .map(algorithm -> algorithm.name())
        .filter(FaultSimulationTest::handlesRidge);
  }

  private static boolean handlesRidge(String algorithm) {
    try {
      TrainingProgram.check(spec(algorithm).with(Options.LOSS, "squared"));
      return true;
    } catch (InputException e) {
      return false;
    }
  }

  private static TrainingSpec spec(String algorithm) {
    return TrainingSpec.DEFAULTS
        .with(Options.ALGORITHM, algorithm)
        .with(Options.L2, StrengthList.of(0.02))
        .with(Options.TOL, 1e-5)
        .with(Options.MAX_ROUNDS, 800L);
  }

  private static Function<Host, Outcome> training(
      TrainingSpec spec, Topology graph, Random random) {
    List<Shard> shards = new ArrayList<>();
    for (int agent = 0; agent < graph.size(); agent++) {
      Shard.Builder shard = Shard.builder();
      RowBuffer rows = new RowBuffer(shard::add);
      for (int row = 8 + random.nextInt(8); row > 0; row--) {
        int label = row % 2 == 0 ? 1 : -1;
        for (int feature = 1; feature <= 5; feature++) {
          rows.addEntry(feature, 0.3 * label + random.nextGaussian());
        }
        if (spec.get(Options.ALGORITHM).equals("splitting")) {
          // A feature that few agents have.
          rows.addEntry(6 + random.nextInt(30), 1);
        }
        rows.endRow(label);
      }
      rows.flush();
      shards.add(shard.build());
    }
    return host -> TrainingProgram.run(spec, shards.get(host.network().id()), host);
  }

  private void simulate(
      String what, long seed, Function<Topology, Function<Host, Outcome>> programs) {
    Random random = new Random(seed * 0x9E3779B97F4A7C15L);
    int agents = random.nextInt(20) == 0 ? 1 : 2 + random.nextInt(5);
    Topology graph =
        Topologies.create(GRAPHS.get(random.nextInt(GRAPHS.size())), agents, "metropolis", seed);
    Function<Host, Outcome> program = programs.apply(graph);
    List<Outcome> expected = MemoryCluster.run(graph, program);
    long steps = expected.get(0).rounds() * 2 * graph.edges().size();
    Duration interval = Duration.ofMillis(steps / (3 + random.nextInt(40)));
    try (SimulatedCluster cluster =
        new SimulatedCluster(
            graph, id -> program, interval, agents, new Timeouts(Duration.ofDays(1), null))) {
      FaultSchedule schedule = new FaultSchedule(cluster, random, steps);
      schedule.run(1, 3);
      for (SimulatedCluster.Node node : cluster.nodes) {
        assertThat(node.failure).isNull();
        assertThat(node.outcomes).isNotEmpty();
        for (Outcome outcome : node.outcomes) {
          assertThat(bits(outcome)).isEqualTo(bits(expected.get(node.id)));
        }
        assertThat(node.disk.checkpoints).hasSizeLessThanOrEqualTo(3);
      }
      crashes += schedule.crashes;
      resumptions += cluster.resumptions;
      fromScratch += cluster.restartsFromScratch;
    } catch (AssertionError | RuntimeException e) {
      throw new AssertionError("seed " + seed + " of " + what + " failed: " + e.getMessage(), e);
    }
  }

  /** Everything but the clock's readings. */
  private static Map<String, String> bits(Outcome outcome) {
    Map<String, String> bits = new TreeMap<>();
    OutcomeCodec.encode("", outcome)
        .vectors()
        .forEach((name, v) -> bits.put(name, Arrays.toString(v)));
    bits.put("trace", outcome.trace().toString().replaceAll("seconds=[^,]*", ""));
    bits.put("texts", outcome.status() + " " + outcome.notes());
    return bits;
  }

  private void report(String what, int schedules) {
    System.out.printf(
        "%s: %d schedules, %d crashes; agents went on from a checkpoint %d times, and from the beginning %d times%n",
        what, schedules, crashes, resumptions, fromScratch);
    if (schedules >= 30) {
      assertThat(crashes).isGreaterThan(schedules);
      assertThat(resumptions).isGreaterThan(schedules);
      assertThat(fromScratch).isPositive();
    }
  }
}
