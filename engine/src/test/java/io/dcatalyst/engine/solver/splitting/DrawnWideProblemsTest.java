package io.dcatalyst.engine.solver.splitting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.engine.testing.DrawnWideProblem;
import io.dcatalyst.engine.testing.ObjectiveFormula;
import io.dcatalyst.engine.testing.Runs;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** {@code auto} certifies the wide problems that are drawn. {@code -Ddrawn=N} tries N seeds. */
class DrawnWideProblemsTest {
  static LongStream seeds() {
    return LongStream.range(4, 10);
  }

  static LongStream moreSeeds() {
    return LongStream.concat(
        LongStream.range(0, 4), LongStream.range(10, Long.getLong("drawn", 120)));
  }

  private static Outcome train(DrawnWideProblem problem, TrainingSpec spec) {
    return Runs.train(spec, problem.shards(), problem.topology()).get(0);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void certifies(long seed) {
    DrawnWideProblem problem = new DrawnWideProblem(seed);

    Outcome outcome = train(problem, problem.spec());

    assertThat(outcome.status()).as("%s", problem).isEqualTo(Outcome.Status.CONVERGED);
    double objective =
        new ObjectiveFormula(problem.spec(), problem.data()).value(outcome.weights());
    assertThat(outcome.objective() / objective).as("%s", problem).isCloseTo(1, within(1e-9));
    // No certificate, however early, may claim a lower bound above an objective that was reached.
    Outcome early = train(problem, problem.spec().withText(Options.SET, "outer_iterations=2"));
    assertThat(early.objective() * (1 - early.gap()))
        .as("%s", problem)
        .isLessThanOrEqualTo(objective * (1 + 1e-9));
  }

  @ParameterizedTest
  @MethodSource("moreSeeds")
  @Tag("slow")
  void certifiesManyMore(long seed) {
    certifies(seed);
  }
}
