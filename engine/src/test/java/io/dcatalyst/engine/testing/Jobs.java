package io.dcatalyst.engine.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import io.dcatalyst.common.graph.Topologies;
import io.dcatalyst.common.graph.Topology;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.common.shard.Shard;
import io.dcatalyst.engine.host.Host;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.host.Network;
import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.engine.host.Progress;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/** Short ways to run whole jobs. */
public final class Jobs {
  private Jobs() {}

  /** From text such as {@code "l2=0.1 intercept=true"}. */
  public static TrainingSpec spec(String text) {
    return TrainingSpec.fromText(
        Splitter.on(' ')
            .omitEmptyStrings()
            .withKeyValueSeparator(Splitter.on('=').limit(2))
            .split(text));
  }

  public static Topology ring(int agents) {
    return Topologies.create("ring", agents, "metropolis", 0);
  }

  public static Outcome train(TrainingSpec spec, DenseData data) {
    return train(spec, data.deal("shuffled", 3));
  }

  /** On a ring. The job must converge, and all agents must agree to the last bit. */
  public static Outcome train(TrainingSpec spec, List<Shard> shards) {
    List<Outcome> outcomes = Runs.train(spec, shards, ring(shards.size()));
    Outcome first = outcomes.get(0);
    assertThat(first.status()).as("%s", spec).isEqualTo(Outcome.Status.CONVERGED);
    for (Outcome other : outcomes) {
      assertThat(other.sparseWeights().columns()).isEqualTo(first.sparseWeights().columns());
      assertThat(other.sparseWeights().values()).isEqualTo(first.sparseWeights().values());
      assertThat(other.objective()).isEqualTo(first.objective());
      assertThat(other.parameters()).isEqualTo(first.parameters());
      first
          .tables()
          .forEach((name, table) -> assertThat(other.tables().get(name)).isEqualTo(table));
    }
    return first;
  }

  /** The result of a program that was restarted, and how often. */
  public record Survived<T>(T result, int restarts) {}

  /** Stops a program at each of its safe points, and runs it afresh on a copy of its memory. */
  public static <T> Survived<T> restartingAtEverySafePoint(Host real, Function<Host, T> program) {
    Map<String, double[]> saved = Map.of();
    for (int restarts = 0; ; restarts++) {
      Fragile host =
          new Fragile(real.network(), new Memory(saved), new int[] {Math.min(restarts, 1)});
      try {
        return new Survived<>(program.apply(host), restarts);
      } catch (Stopped e) {
        saved = e.checkpoint;
      }
    }
  }

  @SuppressWarnings("serial")
  private static final class Stopped extends RuntimeException {
    private final Map<String, double[]> checkpoint = new TreeMap<>();
  }

  /** A restored program first comes to the safe point at which it was saved. */
  private record Fragile(Network network, Memory memory, int[] safePointsToPass) implements Host {
    @Override
    public void safePoint() {
      if (safePointsToPass[0]-- == 0) {
        Stopped stopped = new Stopped();
        memory.contents().forEach((name, vector) -> stopped.checkpoint.put(name, vector.clone()));
        throw stopped;
      }
    }

    @Override
    public int threads() {
      return 1;
    }

    @Override
    public void report(Progress progress) {}
  }
}
