package io.dcatalyst.engine.solver.auto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import de.bwaldvogel.liblinear.Feature;
import de.bwaldvogel.liblinear.FeatureNode;
import de.bwaldvogel.liblinear.Linear;
import de.bwaldvogel.liblinear.Parameter;
import de.bwaldvogel.liblinear.Problem;
import de.bwaldvogel.liblinear.SolverType;
import io.dcatalyst.common.data.LibsvmReader;
import io.dcatalyst.common.data.RowBlock;
import io.dcatalyst.common.data.RowSource;
import io.dcatalyst.common.graph.Topologies;
import io.dcatalyst.common.graph.Topology;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.StrengthList;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.common.testing.TestData;
import io.dcatalyst.engine.TrainingProgram;
import io.dcatalyst.engine.host.Host;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.host.MemoryCluster;
import io.dcatalyst.engine.host.Network;
import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.engine.host.Progress;
import io.dcatalyst.engine.testing.DrawnProblem;
import io.dcatalyst.engine.testing.Runs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AutoTest {
  private static Topology graph(String shape, int agents) {
    return Topologies.create(shape, agents, "metropolis", 0);
  }

  private static Outcome train(String data, TrainingSpec spec, Topology graph) {
    return Runs.train(spec, Runs.deal(TestData.file(data), "shuffled", graph.size()), graph).get(0);
  }

  @Test
  @Tag("slow")
  void wideTextTakesFewerRoundsThanCentralizedLbfgsWould() {
    RowSource halves =
        sink ->
            LibsvmReader.read(
                TestData.file("news20.bz2"),
                block -> {
                  double[] labels =
                      Arrays.stream(block.labels()).map(l -> l <= 10 ? 1 : -1).toArray();
                  sink.accept(
                      new RowBlock(labels, block.starts(), block.indices(), block.values()));
                });

    Outcome outcome =
        Runs.train(TrainingSpec.DEFAULTS, Runs.deal(halves, "shuffled", 8), graph("ring", 8))
            .get(0);

    assertThat(outcome.status()).isEqualTo(Outcome.Status.CONVERGED);
    assertThat(1 - 0.0429966834695 / outcome.objective()).isBetween(0.0, outcome.gap());
    assertThat(outcome.rounds()).isLessThanOrEqualTo(123 * 4);
  }

  @Test
  @Tag("slow")
  void aWideLassoMatchesLiblinear() {
    double l1 = 2e-4;
    List<Feature[]> rows = new ArrayList<>();
    List<Double> labels = new ArrayList<>();
    LibsvmReader.read(
        TestData.file("small_train.dat"),
        block -> {
          for (int j = 0; j < block.rows(); j++) {
            labels.add(block.labels()[j]);
            rows.add(
                IntStream.range(block.starts()[j], block.starts()[j + 1])
                    .mapToObj(k -> new FeatureNode(block.indices()[k], block.values()[k]))
                    .toArray(Feature[]::new));
          }
        });

    Outcome outcome =
        train(
            "small_train.dat",
            TrainingSpec.DEFAULTS.with(Options.L1, StrengthList.of(l1)),
            graph("path", 3));

    Problem problem = new Problem();
    problem.l = rows.size();
    problem.n = outcome.features();
    problem.bias = -1;
    problem.x = rows.toArray(Feature[][]::new);
    problem.y = labels.stream().mapToDouble(label -> label).toArray();
    Linear.disableDebugOutput();
    double[] w =
        Linear.train(problem, new Parameter(SolverType.L1R_LR, 1 / (l1 * problem.l), 1e-8))
            .getFeatureWeights();
    double objective = l1 * Arrays.stream(w).map(Math::abs).sum();
    for (int j = 0; j < problem.l; j++) {
      double score =
          Arrays.stream(problem.x[j]).mapToDouble(f -> w[f.getIndex() - 1] * f.getValue()).sum();
      objective += Math.log1p(Math.exp(-problem.y[j] * score)) / problem.l;
    }
    assertThat(outcome.status()).isEqualTo(Outcome.Status.CONVERGED);
    assertThat(outcome.objective()).isCloseTo(objective, withinPercentage(1e-4));
  }

  @Test
  @Tag("slow")
  void manyAgentsTakeFewMoreRounds() {
    Outcome few = train("two-classes", TrainingSpec.DEFAULTS, graph("expander", 8));
    Outcome many = train("two-classes", TrainingSpec.DEFAULTS, graph("expander", 300));

    assertThat(many.status()).isEqualTo(Outcome.Status.CONVERGED);
    assertThat(many.rowsByAgent()).contains(0);
    assertThat(many.rounds()).isLessThanOrEqualTo(4 * few.rounds());
  }

  @Test
  void keepsToItsBudgetAndStillBoundsTheGap() {
    Outcome outcome =
        train("six-classes", TrainingSpec.DEFAULTS.with(Options.MAX_ROUNDS, 24L), graph("ring", 8));

    assertThat(outcome.status()).isEqualTo(Outcome.Status.OUT_OF_BUDGET);
    assertThat(outcome.rounds()).isLessThanOrEqualTo(24);
    assertThat(outcome.gap()).isFinite().isGreaterThan(1e-6);
  }

  @Test
  void givesUpEarlyOnAToleranceBeyondDoublePrecision() {
    Outcome outcome =
        train("two-classes", TrainingSpec.DEFAULTS.with(Options.TOL, 1e-30), graph("ring", 3));

    assertThat(outcome.status()).isEqualTo(Outcome.Status.STALLED);
    assertThat(outcome.rounds()).isLessThan(5000);
  }

  @Test
  void certifiesWithNoPenalty() {
    Outcome outcome =
        train(
            "two-classes",
            TrainingSpec.DEFAULTS.with(Options.L2, StrengthList.of(0.0)),
            graph("ring", 3));

    assertThat(outcome.status()).isEqualTo(Outcome.Status.CONVERGED);
    assertThat(outcome.gap()).isLessThanOrEqualTo(1e-6);
    assertThat(outcome.notes()).isEmpty();
  }

  /** Between them, these seeds pass through every phase of the method. */
  @ParameterizedTest
  @ValueSource(longs = {22, 145, 223})
  void goesOnFromAnySafePointBitForBit(long seed) {
    DrawnProblem problem = new DrawnProblem(seed);
    List<Recording> whole = run(problem, null, 0);
    int safePoints = whole.get(0).snapshots.size();
    for (int from = 0; from < safePoints; from += 1 + safePoints / 12) {
      Outcome resumed = run(problem, whole, from).get(0).outcome;

      assertThat(resumed.weights()).isEqualTo(whole.get(0).outcome.weights());
      assertThat(resumed.rounds()).isEqualTo(whole.get(0).outcome.rounds());
    }
  }

  private static List<Recording> run(DrawnProblem problem, List<Recording> earlier, int from) {
    return MemoryCluster.run(
        problem.topology(),
        host -> {
          int id = host.network().id();
          Recording recording =
              new Recording(
                  host.network(),
                  earlier == null ? new Memory() : new Memory(earlier.get(id).snapshots.get(from)));
          recording.outcome =
              TrainingProgram.run(problem.spec(), problem.shards().get(id), recording);
          return recording;
        });
  }

  private static final class Recording implements Host {
    final List<Map<String, double[]>> snapshots = new ArrayList<>();
    private final Network network;
    private final Memory memory;
    Outcome outcome;

    Recording(Network network, Memory memory) {
      this.network = network;
      this.memory = memory;
    }

    @Override
    public Network network() {
      return network;
    }

    @Override
    public Memory memory() {
      return memory;
    }

    @Override
    public int threads() {
      return 1;
    }

    @Override
    public void safePoint() {
      Map<String, double[]> copy = new HashMap<>();
      memory.contents().forEach((name, vector) -> copy.put(name, vector.clone()));
      snapshots.add(copy);
    }

    @Override
    public void report(Progress progress) {}
  }
}
