package io.dcatalyst.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.host.MemoryCluster;
import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.engine.testing.DrawnWideProblem;
import io.dcatalyst.engine.testing.ObjectiveFormula;
import io.dcatalyst.engine.testing.Runs;
import io.dcatalyst.engine.testing.SavingHost;
import java.util.ArrayList;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class CrossoverTest {
  /** A standardized lasso with an intercept, which keeps 295 features for its 300 rows. */
  private static final DrawnWideProblem INTERPOLATING = new DrawnWideProblem(591);

  private static Outcome train(TrainingSpec spec) {
    return Runs.train(spec, INTERPOLATING.shards(), INTERPOLATING.topology()).get(0);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void autoCertifiesInRoundsThatAreTooFewForSplitting(boolean masked) {
    TrainingSpec spec = INTERPOLATING.spec().with(Options.MASKED, masked);

    Outcome auto = train(spec);
    Outcome splitting =
        train(spec.with(Options.ALGORITHM, "splitting").with(Options.MAX_ROUNDS, auto.rounds()));

    assertThat(auto.status()).isEqualTo(Outcome.Status.CONVERGED);
    assertThat(new ObjectiveFormula(spec, INTERPOLATING.data()).value(auto.weights()))
        .isCloseTo(auto.objective(), withinPercentage(1e-7));
    assertThat(splitting.status()).isEqualTo(Outcome.Status.OUT_OF_BUDGET);
    assertThat(auto.objective()).isLessThan(splitting.objective());
  }

  @Test
  void keepsToABudgetThatEndsSoonAfterItIsDue() {
    long budget = train(INTERPOLATING.spec()).rounds() - 4;

    assertThat(train(INTERPOLATING.spec().with(Options.MAX_ROUNDS, budget)).rounds())
        .isLessThanOrEqualTo(budget);
  }

  @Test
  void aRunRestoredOnEitherSideOfItEndsWithTheSameBits() {
    DrawnWideProblem problem = new DrawnWideProblem(368);
    MemoryCluster.run(
        problem.topology(),
        host -> {
          var shard = problem.shards().get(host.network().id());
          SavingHost whole = new SavingHost(host, new Memory(), new ArrayList<>());
          Outcome expected = TrainingProgram.run(problem.spec(), shard, whole);
          int before =
              (int) whole.saved().stream().filter(s -> !s.containsKey("crossover/start")).count();
          assertThat(before).isLessThan(whole.saved().size());
          for (int at : new int[] {before - 1, before}) {
            Memory saved = new Memory(whole.saved().get(at));
            Outcome found =
                TrainingProgram.run(
                    problem.spec(), shard, new SavingHost(host, saved, new ArrayList<>()));
            assertThat(found.weights()).isEqualTo(expected.weights());
            assertThat(found.rounds()).isEqualTo(expected.rounds());
          }
          return true;
        });
  }
}
