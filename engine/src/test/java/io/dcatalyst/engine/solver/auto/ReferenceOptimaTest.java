package io.dcatalyst.engine.solver.auto;

import static org.assertj.core.api.Assertions.assertThat;

import io.dcatalyst.common.graph.Topologies;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.common.testing.Shared;
import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.engine.testing.Optimum;
import io.dcatalyst.engine.testing.Runs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** {@code auto} against the optima that an independent solver found on public data. */
@Tag("slow")
class ReferenceOptimaTest {
  static List<Optimum> optima() {
    return Optimum.all();
  }

  private static List<Outcome> train(
      Optimum optimum, TrainingSpec spec, String topology, int agents, String partition) {
    return Runs.train(
        spec,
        Runs.deal(Shared.dataSet(optimum.file()), partition, agents),
        Topologies.create(topology, agents, "metropolis", 0));
  }

  private static void assertCertified(Outcome outcome, Optimum optimum) {
    assertThat(outcome.status()).as("%s", optimum).isEqualTo(Outcome.Status.CONVERGED);
    assertThat(outcome.gap()).isLessThanOrEqualTo(1e-6);
    assertThat(error(outcome, optimum)).as("%s", optimum).isBetween(-1e-11, outcome.gap());
  }

  private static double error(Outcome outcome, Optimum optimum) {
    return (outcome.objective() - optimum.objective()) / outcome.objective();
  }

  @ParameterizedTest
  @MethodSource("optima")
  void certifiesWithDefaults(Optimum optimum) {
    List<Outcome> outcomes = train(optimum, optimum.spec(), "expander", 4, "shuffled");

    Outcome first = outcomes.get(0);
    assertCertified(first, optimum);
    assertThat(outcomes).allSatisfy(o -> assertThat(o.weights()).isEqualTo(first.weights()));
    if (optimum.spec().get(Options.L1).only() > 0 && !optimum.file().equals("a9a")) {
      // a9a has identical columns, so its sparse optimum is not unique.
      assertThat(Arrays.stream(first.weights()).filter(w -> w != 0).count())
          .isEqualTo(optimum.nonzeros());
    }
  }

  @ParameterizedTest
  @MethodSource("optima")
  void gapBoundsTheErrorFarFromTheOptimumToo(Optimum optimum) {
    for (String iterations : List.of("1", "3")) {
      TrainingSpec early = optimum.spec().withText(Options.SET, "outer_iterations=" + iterations);

      Outcome outcome = train(optimum, early, "ring", 2, "contiguous").get(0);

      assertThat(error(outcome, optimum)).isLessThanOrEqualTo(outcome.gap());
    }
  }

  @Test
  void needsFewRoundsOnAnyGraphAndPartition() {
    List<Long> rounds = new ArrayList<>();
    for (Optimum optimum : optima()) {
      if (optimum.nonzeros() <= 300) {
        for (List<Outcome> outcomes :
            List.of(
                train(optimum, optimum.spec(), "ring", 8, "shuffled"),
                train(optimum, optimum.spec(), "erdos-renyi:0.5", 30, "shuffled"),
                train(optimum, optimum.spec(), "ring", 8, "by-label"))) {
          assertCertified(outcomes.get(0), optimum);
          rounds.add(outcomes.get(0).rounds());
        }
      }
    }
    rounds.sort(null);
    assertThat(rounds.get(rounds.size() / 2)).isLessThanOrEqualTo(40);
    assertThat(rounds.get(rounds.size() - 1)).isLessThanOrEqualTo(70);
  }
}
