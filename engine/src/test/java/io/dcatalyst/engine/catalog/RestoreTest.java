package io.dcatalyst.engine.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.StrengthList;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.engine.TrainingProgram;
import io.dcatalyst.engine.host.Host;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.host.MemoryCluster;
import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.engine.solver.Algorithm;
import io.dcatalyst.engine.solver.ProblemTraits;
import io.dcatalyst.engine.testing.SavingHost;
import java.util.ArrayList;
import java.util.Map;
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
    TrainingSpec spec = SmallCluster.spec(method, "max-rounds", 300, "tol", 1e-15);
    Algorithm algorithm = Algorithms.named(method).orElseThrow();
    check(spec);
    // These take other paths, with other state.
    if (algorithm.objection(new ProblemTraits(false, true, true)).isEmpty()) {
      check(spec.with(Options.L2, StrengthList.of(0.01)).with(Options.L1, StrengthList.of(0.01)));
    }
    if (algorithm.objection(new ProblemTraits(true, false, true)).isEmpty()) {
      check(spec.with(Options.INTERCEPT, true));
    }
  }

  private static void check(TrainingSpec spec) {
    SmallCluster sites = SmallCluster.of("two-classes", "path", 3);
    MemoryCluster.run(
        sites.topology(),
        host -> {
          SavingHost whole = new SavingHost(host, new Memory(), new ArrayList<>());
          Outcome expected = TrainingProgram.run(spec, sites.shard(host), whole);
          int last = whole.saved().size() - 1;
          assertThat(last).isGreaterThan(8);
          for (int at : new int[] {0, last / 2, last / 2 + 1}) {
            SavingHost restored =
                new SavingHost(host, new Memory(whole.saved().get(at)), new ArrayList<>());
            assertThat(TrainingProgram.run(spec, sites.shard(host), restored))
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
}
