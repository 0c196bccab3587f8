package io.dcatalyst.common.graph;

import static java.lang.Math.PI;
import static java.lang.Math.cos;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.common.graph.GraphBuilder;
import com.google.common.graph.Graphs;
import com.google.common.graph.MutableGraph;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.io.AtomicFiles;
import io.dcatalyst.common.testing.Spellings;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TopologiesTest {
  @TempDir Path folder;

  private static Topology create(String spec, int agents) {
    return Topologies.create(spec, agents, "metropolis", 0);
  }

  private static String edges(Topology topology) {
    return Arrays.deepToString(topology.edges().toArray());
  }

  @ParameterizedTest
  @ValueSource(strings = {"ring", "path", "star", "grid", "complete", "expander", "erdos-renyi:.4"})
  void everyGraphAndRuleGivesAGossipMatrix(String spec) {
    for (String rule : List.of("metropolis", "max-degree", "laplacian")) {
      for (int m : new int[] {1, 2, 3, 4, 5, 6, 7, 8, 9, 13, 30}) {
        Topology topology = Topologies.create(spec, m, rule, m);
        DMatrixRMaj w = new DMatrixRMaj(m, m);
        MutableGraph<Integer> graph = GraphBuilder.undirected().build();
        graph.addNode(0);
        for (int i = 0; i < m; i++) {
          int[] neighbours = topology.neighbours(i);
          assertThat(neighbours).isSorted().doesNotContain(i);
          w.set(i, i, Topology.remainder(topology.weights(i)));
          for (int k = 0; k < neighbours.length; k++) {
            w.set(i, neighbours[k], topology.weights(i)[k]);
            graph.putEdge(i, neighbours[k]);
          }
        }
        assertThat(Graphs.reachableNodes(graph, 0)).hasSize(m);
        assertThat(CommonOps_DDRM.transpose(w, null).data).isEqualTo(w.data);
        CommonOps_DDRM.add(w, -1.0 / m);
        assertThat(topology.rho()).isLessThan(1).isCloseTo(NormOps_DDRM.normP2(w), within(1e-12));
      }
    }
  }

  @Test
  void spectraMatchClosedForms() {
    double[] ring = IntStream.range(0, 8).mapToDouble(k -> (1 + 2 * cos(PI * k / 4)) / 3).toArray();
    Arrays.sort(ring);

    assertThat(create("ring", 8).eigenvalues()).containsExactly(ring, within(1e-14));
    // A star's Laplacian has the eigenvalues 0, 1 and m.
    Topology star = Topologies.create("star", 5, "laplacian", 0);
    assertThat(star.weights(1)).containsExactly(new double[] {2.0 / 6}, within(1e-14));
    assertThat(Topology.remainder(star.weights(0))).isNegative();
    assertThat(star.rho()).isCloseTo(4.0 / 6, within(1e-14));
    assertThat(List.of(create("complete", 7), create("ring", 3), create("path", 2)))
        .allMatch(topology -> topology.rho() == 0);
  }

  @Test
  void metropolisLooksAtTheEdgeAndMaxDegreeAtTheGraph() {
    List<int[]> fork = List.of(new int[][] {{0, 1}, {0, 2}, {0, 3}, {4, 3}, {3, 4}});

    assertThat(Topologies.fromEdges(5, fork, "metropolis").weights(3)).containsExactly(.25, 1. / 3);
    assertThat(Topologies.fromEdges(5, fork, "max-degree").weights(3)).containsExactly(.25, .25);
  }

  @ParameterizedTest
  @CsvSource({
    "ring, 9, 9, 4",
    "path, 9, 8, 8",
    "star, 9, 8, 2",
    "grid, 12, 17, 5",
    "grid, 7, 8, 4",
    "complete, 9, 36, 1",
    "expander, 4, 6, 1",
    "expander, 8, 16, 2",
    "expander, 256, 1152, 4",
    "ring, 2, 1, 1",
    "ring, 1, 0, 0"
  })
  void shapesHaveTheirEdgesAndDiameters(String spec, int agents, int edges, int diameter) {
    Topology topology = create(spec, agents);

    assertThat(topology.edges()).hasSize(edges);
    assertThat(topology.diameter()).isEqualTo(diameter);
  }

  @ParameterizedTest
  @ValueSource(ints = {6, 9, 16, 30, 65, 128, 255})
  void theExpanderIsRegularNearRamanujanAndIgnoresTheSeed(int m) {
    Topology expander = create("expander", m);
    int degree = expander.neighbours(0).length;

    assertThat(IntStream.range(0, m)).allMatch(i -> expander.neighbours(i).length == degree);
    assertThat(expander.rho()).isLessThan((1.2 + 2 * Math.sqrt(degree - 1)) / (degree + 1));
    assertThat(edges(Topologies.create("expander", m, "laplacian", 5))).isEqualTo(edges(expander));
  }

  @Test
  void aRandomGraphFollowsItsSeedAndProbability() {
    Topology graph = create("erdos-renyi:0.3", 100);

    assertThat(graph.edges()).hasSizeBetween(1360, 1610);
    assertThat(edges(create("erdos-renyi:0.3", 100))).isEqualTo(edges(graph));
    assertThat(edges(Topologies.create("erdos-renyi:0.3", 100, "metropolis", 1)))
        .isNotEqualTo(edges(graph));
  }

  @Test
  void anAgentRebuildsTheSameTopology() {
    Topology sent = create("grid", 11);
    Topology rebuilt = Topology.of(11, sent.edges(), sent.edgeWeights(), sent.eigenvalues());

    assertThat(rebuilt.distance(0, 10)).isEqualTo(4);
    assertThat(rebuilt.rho()).isEqualTo(sent.rho());
    for (int i = 0; i < 11; i++) {
      assertThat(rebuilt.neighbours(i)).isEqualTo(sent.neighbours(i));
      assertThat(rebuilt.weights(i)).isEqualTo(sent.weights(i));
    }
    assertThatThrownBy(() -> Topology.of(2, List.of(), new double[0], new double[2]))
        .hasMessageContaining("not connected");
  }

  @Test
  void readsEverySpellingOfAnEdgeList() {
    Path file = folder.resolve("edges");
    for (String text :
        List.of("0 1\n2.0e+00 1\n1 2\n", "from,to\n0, 1\n\"1\";\"2\"\n", "0 1 {}\n1 2 {}\n")) {
      Spellings.of(text)
          .forEach(
              (name, bytes) -> {
                AtomicFiles.write(file, bytes);
                assertThat(edges(create(file.toString(), 3)))
                    .as(name)
                    .isEqualTo("[[0, 1], [1, 2]]");
              });
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          2 3     | disconnected: no path leads from agent 0 to agents 2, 3
          1 4     | line 2: there is no agent 4
          -1 2    | line 2: there is no agent -1
          2 2     | line 2: agent 2 is joined to itself
          2       | line 2: expected two agent ids
          1 2 0.5 | --weights
          #REF!,2 | line 2: #REF! is a spreadsheet
          1 2.5   | is not an agent id
          1 two   | is not an agent id
          """)
  void refusesABadEdgeList(String secondLine, String cause) {
    Path file = folder.resolve("edges");
    AtomicFiles.writeString(file, "0 1\n" + secondLine);

    assertThatThrownBy(() -> create(file.toString(), 4))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(file.toString(), cause);
  }

  @ParameterizedTest
  @CsvSource({
    "rign, 4, metropolis, expected ring",
    "ring, 0, metropolis, 1 or more",
    "ring, 2049, metropolis, limit of 2048",
    "ring, 4, uniform, expected metropolis",
    "erdos-renyi, 4, metropolis, a probability",
    "erdos-renyi:1.5, 4, metropolis, a probability",
    "erdos-renyi:NaN, 4, metropolis, a probability",
    "erdos-renyi:0.001, 30, metropolis, was connected"
  })
  void refusesBadOptions(String spec, int agents, String rule, String cause) {
    assertThatThrownBy(() -> Topologies.create(spec, agents, rule, 0))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }
}
