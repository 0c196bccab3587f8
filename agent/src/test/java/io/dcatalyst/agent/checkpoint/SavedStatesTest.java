package io.dcatalyst.agent.checkpoint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.dcatalyst.common.data.RowBlock;
import io.dcatalyst.common.graph.Topologies;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.common.shard.Shard;
import io.dcatalyst.engine.TrainingProgram;
import io.dcatalyst.engine.host.Host;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.host.MemoryCluster;
import io.dcatalyst.engine.host.Network;
import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.engine.host.Progress;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Checkpoints that users hold must go on in later releases. The sample has every method's memory in
 * the middle of a run, as release 0.1.0 saved it. Never write it again: if a method's state
 * changes, migrate the old one.
 */
class SavedStatesTest {
  /** Ridge regression on the rows of diag(1, 3), with targets 1 and 2 and l2 = 1/2. */
  private static final double OPTIMUM = 0.225;

  private static VectorFile sample() throws IOException {
    try (InputStream in =
        new GZIPInputStream(SavedStatesTest.class.getResourceAsStream("states-0.1.0.gz"))) {
      byte[] bytes = in.readAllBytes();
      return VectorFile.read(new ByteArrayInputStream(bytes), bytes.length);
    }
  }

  static List<String> methods() throws IOException {
    return sample().texts();
  }

  @ParameterizedTest
  @MethodSource("methods")
  void aStateOfTheFirstReleaseGoesOnToTheOptimum(String method) throws IOException {
    Map<String, double[]> saved = new TreeMap<>();
    sample()
        .vectors()
        .forEach(
            (name, vector) -> {
              if (name.startsWith(method + ":")) {
                saved.put(name.substring(method.length() + 1), vector);
              }
            });
    Map<String, double[]> untouched = copy(saved);
    Map<String, double[]> resumed = new TreeMap<>();

    Outcome outcome =
        run(
            method,
            new Memory(saved),
            memory -> {
              if (resumed.isEmpty()) {
                resumed.putAll(copy(memory.contents()));
              }
            });

    // State under a new name would silently start again from zeros. For these, 0 is right.
    resumed.remove("solver/inner/one-point");
    resumed.remove("solver/inner/plan/failed");
    assertThat(resumed).containsExactlyEntriesOf(untouched);
    assertThat(outcome.status()).isEqualTo(Outcome.Status.CONVERGED);
    assertThat(outcome.objective()).isCloseTo(OPTIMUM, withinPercentage(1e-4));
  }

  static Map<String, double[]> copy(Map<String, double[]> vectors) {
    Map<String, double[]> copy = new TreeMap<>();
    vectors.forEach((name, vector) -> copy.put(name, vector.clone()));
    return copy;
  }

  static Outcome run(String method, Memory memory, Consumer<Memory> atSafePoint) {
    Shard.Builder shard = Shard.builder();
    shard.add(
        new RowBlock(
            new double[] {1, 2}, new int[] {0, 1, 2}, new int[] {1, 2}, new double[] {1, 3}));
    TrainingSpec spec =
        TrainingSpec.DEFAULTS.with(Options.LOSS, "squared").with(Options.ALGORITHM, method);
    return MemoryCluster.run(
            Topologies.create("path", 1, "metropolis", 0),
            host ->
                TrainingProgram.run(
                    spec, shard.build(), new Watched(host.network(), memory, atSafePoint)))
        .get(0);
  }

  private record Watched(Network network, Memory memory, Consumer<Memory> atSafePoint)
      implements Host {
    @Override
    public int threads() {
      return 1;
    }

    @Override
    public void safePoint() {
      atSafePoint.accept(memory);
    }

    @Override
    public void report(Progress progress) {}
  }
}
