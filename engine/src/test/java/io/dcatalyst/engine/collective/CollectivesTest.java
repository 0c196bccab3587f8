package io.dcatalyst.engine.collective;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.dcatalyst.common.graph.Topologies;
import io.dcatalyst.common.graph.Topology;
import io.dcatalyst.engine.host.Disclosure;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.host.MemoryCluster;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class CollectivesTest {
  static Stream<Topology> graphs() {
    return Stream.of("ring", "path", "star", "grid", "complete", "expander", "erdos-renyi:0.3")
        .flatMap(
            shape ->
                Stream.of(1, 2, 7, 12)
                    .map(size -> Topologies.create(shape, size, "metropolis", 3)));
  }

  private static double[] vector(int agent, int length) {
    return new SplittableRandom(agent).doubles(length, -1, 1).toArray();
  }

  private static double[] sum(int agents, int length) {
    double[] sum = new double[length];
    for (int agent = 0; agent < agents; agent++) {
      double[] part = vector(agent, length);
      Arrays.setAll(sum, i -> sum[i] + part[i]);
    }
    return sum;
  }

  private static <T> List<T> onAll(Topology graph, Function<Collectives, T> program) {
    return MemoryCluster.run(
        graph, host -> program.apply(Collectives.over(host.network(), new Memory())));
  }

  private static List<double[]> changed(
      Topology graph, int length, BiConsumer<Collectives, double[]> change) {
    return onAll(
        graph,
        collectives -> {
          double[] vector = vector(collectives.id(), length);
          change.accept(collectives, vector);
          return vector;
        });
  }

  @ParameterizedTest
  @MethodSource("graphs")
  void floodedAndTreeSumsGiveAllAgentsTheSameBits(Topology graph) {
    for (int length : new int[] {3, 1100}) {
      List<double[]> sums =
          changed(graph, length, (collectives, v) -> collectives.sum(Disclosure.GRADIENT, v));

      assertThat(sums.get(0)).containsExactly(sum(graph.size(), length), within(1e-13));
      assertThat(sums).allSatisfy(sum -> assertThat(sum).isEqualTo(sums.get(0)));
    }
  }

  @ParameterizedTest
  @MethodSource("graphs")
  void allAdoptOneAgentsVector(Topology graph) {
    List<double[]> adopted =
        changed(
            graph,
            5,
            (collectives, v) -> collectives.run(collectives.broadcasting(Disclosure.MODEL, v)));

    assertThat(adopted).allSatisfy(vector -> assertThat(vector).isEqualTo(adopted.get(0)));
    assertThat(IntStream.range(0, graph.size()))
        .anyMatch(agent -> Arrays.equals(vector(agent, 5), adopted.get(0)));
  }

  @ParameterizedTest
  @MethodSource("graphs")
  void aFloodTakesTheDiameterAndDeliversEachRecordOnce(Topology graph) {
    int agents = graph.size();
    List<Long> bytes =
        onAll(
            graph,
            collectives -> {
              double[][] records =
                  collectives.gather(Disclosure.SURVEY, vector(collectives.id(), 4)).records();
              assertThat(records)
                  .isEqualTo(
                      IntStream.range(0, agents)
                          .mapToObj(a -> vector(a, 4))
                          .toArray(double[][]::new));
              assertThat(collectives.rounds()).isEqualTo(graph.diameter());
              return collectives.bytesSent();
            });

    assertThat(bytes.stream().mapToLong(b -> b).sum())
        .isEqualTo(agents * (agents - 1L) * (2 + 4) * Double.BYTES);
  }

  @Test
  void chebyshevGossipIsTheClosedForm() {
    double rho = 0.9;
    double top = Math.cosh(5 * Math.log(1 / rho + Math.sqrt(1 / rho / rho - 1)));
    for (double eigenvalue : new double[] {-0.9, -0.3, 0.2, 0.85}) {
      assertThat(Polynomial.chebyshev(rho, 5).at(eigenvalue))
          .isCloseTo(Math.cos(5 * Math.acos(eigenvalue / rho)) / top, within(1e-14));
    }
  }
}
