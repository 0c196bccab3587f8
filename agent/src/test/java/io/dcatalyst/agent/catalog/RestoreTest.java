package io.dcatalyst.agent.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import io.dcatalyst.agent.host.Host;
import io.dcatalyst.agent.host.Memory;
import io.dcatalyst.agent.host.Network;
import io.dcatalyst.agent.host.Outcome;
import io.dcatalyst.agent.host.Progress;
import io.dcatalyst.agent.solver.Algorithm;
import io.dcatalyst.agent.solver.Traits;
import io.dcatalyst.agent.train.Trainer;
import io.dcatalyst.agent.transport.memory.MemoryCluster;
import io.dcatalyst.common.settings.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A method's whole state is in its memory. */
class RestoreTest {
  static Stream<String> methods() {
    return PublishedMethods.all().stream().map(Algorithm::name);
  }

  @ParameterizedTest
  @MethodSource("methods")
  void aRunRestoredAtASafePointEndsWithTheSameBits(String method) {
    Settings settings = Sites.settings(method, "max-rounds", 300, "tol", 1e-15);
    Algorithm algorithm = Algorithms.named(method).orElseThrow();
    check(settings);
    // These take other paths, with other state.
    if (algorithm.objection(new Traits(false, true, true)).isEmpty()) {
      check(settings.with(Settings.L2, 0.01).with(Settings.L1, 0.01));
    }
    if (algorithm.objection(new Traits(true, false, true)).isEmpty()) {
      check(settings.with(Settings.INTERCEPT, true));
    }
  }

  private static void check(Settings settings) {
    Sites sites = Sites.of("heart_scale", "path", 3);
    MemoryCluster.run(
        sites.topology(),
        host -> {
          Saving whole = new Saving(host, new Memory(), new ArrayList<>());
          Outcome expected = Trainer.run(settings, sites.shard(host), whole);
          int last = whole.saved.size() - 1;
          assertThat(last).isGreaterThan(8);
          for (int at : new int[] {0, last / 2, last / 2 + 1}) {
            Saving restored = new Saving(host, new Memory(whole.saved.get(at)), new ArrayList<>());
            assertThat(Trainer.run(settings, sites.shard(host), restored))
                .usingRecursiveComparison()
                .withComparatorForType(Double::compare, Double.class)
                .ignoringFields("trace")
                .isEqualTo(expected);
            assertThat(solverState(restored)).containsExactlyEntriesOf(solverState(whole));
          }
          return true;
        });
  }

  private static Map<String, double[]> solverState(Host host) {
    return host.memory().contents().subMap("solver/", "solver0");
  }

  /** Copies the memory at every safe point. */
  private record Saving(Host host, Memory memory, List<Map<String, double[]>> saved)
      implements Host {
    @Override
    public void safePoint() {
      host.safePoint();
      Map<String, double[]> copy = new TreeMap<>();
      memory.contents().forEach((name, vector) -> copy.put(name, vector.clone()));
      saved.add(copy);
    }

    @Override
    public Network network() {
      return host.network();
    }

    @Override
    public int threads() {
      return 1;
    }

    @Override
    public void report(Progress progress) {}
  }
}
