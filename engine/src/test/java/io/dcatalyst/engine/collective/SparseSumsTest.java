package io.dcatalyst.engine.collective;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.dcatalyst.common.graph.Topologies;
import io.dcatalyst.common.graph.Topology;
import io.dcatalyst.common.shard.FeatureIds;
import io.dcatalyst.engine.host.Disclosure;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.host.MemoryCluster;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SparseSumsTest {
  private static final String GRAPHS = "io.dcatalyst.engine.collective.CollectivesTest#graphs";
  private static final int IDS = 200;
  private static final int WIDTH = 2;

  /** Low ids are common and high ones rare. Agent 3 has none. */
  private static boolean holds(int agent, int id) {
    return agent != 3 && new SplittableRandom(agent * IDS + id).nextInt(IDS) >= id;
  }

  private static FeatureIds ids(int agent) {
    return FeatureIds.of(IntStream.range(0, IDS).filter(id -> holds(agent, id)).toArray());
  }

  /** Of very different sizes from id to id. */
  private static double term(int agent, int id, int k) {
    return Math.scalb(1.5 + Math.sin(agent + 7.0 * id + k), id - IDS / 2);
  }

  private static double[] terms(int agent, FeatureIds ids) {
    double[] terms = new double[ids.size() * WIDTH];
    Arrays.setAll(terms, i -> term(agent, ids.id(i / WIDTH), i % WIDTH));
    return terms;
  }

  private static double total(int agents, int id, int k) {
    return IntStream.range(0, agents)
        .filter(a -> holds(a, id))
        .mapToDouble(a -> term(a, id, k))
        .sum();
  }

  private static <T> List<T> onAll(Topology graph, BiFunction<Collectives, Overlap, T> program) {
    return MemoryCluster.run(
        graph,
        host -> {
          Collectives collectives = Collectives.over(host.network(), new Memory());
          return program.apply(
              collectives, collectives.overlap(ids(collectives.id()), new Memory()));
        });
  }

  /** Each agent's vector is the totals of its own features, with the bits that the others have. */
  private static void assertTotals(List<double[]> vectors, double accuracy) {
    Map<Integer, Double> seen = new HashMap<>();
    for (int agent = 0; agent < vectors.size(); agent++) {
      FeatureIds ids = ids(agent);
      for (int i = 0; i < ids.size() * WIDTH; i++) {
        int id = ids.id(i / WIDTH);
        double value = vectors.get(agent)[i];
        assertThat(value / total(vectors.size(), id, i % WIDTH)).isCloseTo(1, within(accuracy));
        assertThat(seen.computeIfAbsent(id * WIDTH + i % WIDTH, unused -> value)).isEqualTo(value);
      }
    }
  }

  @ParameterizedTest
  @MethodSource(GRAPHS)
  void everyAgentLearnsHowManyHoldItsFeatures(Topology graph) {
    List<Overlap> overlaps = onAll(graph, (collectives, overlap) -> overlap);

    int[] holders = new int[IDS];
    Arrays.setAll(
        holders, id -> (int) IntStream.range(0, graph.size()).filter(a -> holds(a, id)).count());
    for (int agent = 0; agent < graph.size(); agent++) {
      FeatureIds ids = ids(agent);
      assertThat(overlaps.get(agent).used())
          .isEqualTo(Arrays.stream(holders).filter(n -> n > 0).count());
      for (int f = 0; f < ids.size(); f++) {
        assertThat(overlaps.get(agent).holders(f)).isEqualTo(holders[ids.id(f)]);
      }
    }
  }

  @ParameterizedTest
  @MethodSource(GRAPHS)
  void featuresAreSummedOverTheirHoldersAndTheRestOverAll(Topology graph) {
    List<double[]> sums =
        onAll(
            graph,
            (collectives, overlap) -> {
              double[] terms = terms(collectives.id(), ids(collectives.id()));
              double[] vector = Arrays.copyOf(terms, terms.length + 1);
              vector[terms.length] = 1;
              collectives.run(collectives.summing(Disclosure.GRADIENT, overlap, vector, WIDTH));
              return vector;
            });

    assertTotals(sums, 1e-14);
    assertThat(sums).allSatisfy(sum -> assertThat(sum).endsWith(graph.size()));
  }

  @ParameterizedTest
  @MethodSource(GRAPHS)
  void whatARoundedSumLeavesOutComesWithTheNext(Topology graph) {
    List<double[]> sums =
        onAll(
            graph,
            (collectives, overlap) -> {
              double[] total = terms(collectives.id(), ids(collectives.id()));
              double[] errors = new double[overlap.carried(WIDTH)];
              for (int sum = 0; sum < 7; sum++) {
                double[] next = sum == 0 ? total : new double[total.length];
                collectives.run(
                    collectives.summingRounded(Disclosure.GRADIENT, overlap, next, WIDTH, errors));
                if (sum > 0) {
                  Arrays.setAll(total, i -> total[i] + next[i]);
                }
              }
              return total;
            });

    assertTotals(sums, 1e-13);
  }

  @ParameterizedTest
  @MethodSource(GRAPHS)
  void allGetEveryFeaturesRow(Topology graph) {
    List<FeatureRows> united =
        onAll(
            graph,
            (collectives, overlap) -> {
              FeatureIds ids = ids(collectives.id());
              return collectives.unite(
                  Disclosure.MODEL, new FeatureRows(ids, terms(0, ids), WIDTH));
            });

    FeatureIds all =
        IntStream.range(0, graph.size())
            .mapToObj(SparseSumsTest::ids)
            .reduce(FeatureIds.NONE, FeatureIds::union);
    assertThat(united)
        .allSatisfy(
            rows -> {
              assertThat(rows.ids()).isEqualTo(all);
              assertThat(rows.numbers()).startsWith(terms(0, all));
            });
  }

  @Test
  void aLinkCarriesOnlyTheFeaturesOnBothSides() {
    List<Long> bytes =
        onAll(
            Topologies.create("path", 2, "metropolis", 0),
            (collectives, overlap) -> {
              long before = collectives.bytesSent();
              double[] terms = terms(collectives.id(), ids(collectives.id()));
              collectives.run(collectives.summing(Disclosure.GRADIENT, overlap, terms, WIDTH));
              return collectives.bytesSent() - before;
            });

    long shared = IntStream.range(0, IDS).filter(id -> holds(0, id) && holds(1, id)).count();
    assertThat(bytes).containsOnly(shared * WIDTH * Double.BYTES);
  }
}
