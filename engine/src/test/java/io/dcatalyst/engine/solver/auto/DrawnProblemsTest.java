package io.dcatalyst.engine.solver.auto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.engine.testing.DrawnProblem;
import io.dcatalyst.engine.testing.Runs;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** {@code auto} certifies whatever is drawn, and rightly. {@code -Ddrawn=N} tries N seeds. */
class DrawnProblemsTest {
  /**
   * Each needs one of the safeguards: Newton's dual point, continuation, the line search, centring.
   */
  private static final long[] HARD = {145, 180, 223, 255, 311, 361, 468, 731, 836, 2220, 2266};

  /** Timestamps beside one-hot columns, and weights that cancel to their last digits. */
  private static final long[] HARD_AND_DEGENERATE = {
    116, 241, 336, 347, 1192, 1391, 1454, 1670, 1796, 2417
  };

  private static final int QUICK_SEEDS = 16;

  static LongStream seeds() {
    return LongStream.range(0, QUICK_SEEDS);
  }

  static LongStream moreSeeds() {
    return LongStream.concat(
        LongStream.range(QUICK_SEEDS, Long.getLong("drawn", 100)),
        LongStream.of(HARD_AND_DEGENERATE));
  }

  static LongStream hardSeeds() {
    return LongStream.of(HARD);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void certifies(long seed) {
    check(DrawnProblem.degenerate(seed));
  }

  @ParameterizedTest
  @MethodSource("moreSeeds")
  @Tag("slow")
  void certifiesManyMore(long seed) {
    certifies(seed);
  }

  @ParameterizedTest
  @MethodSource("hardSeeds")
  @Tag("slow")
  void certifiesWithItsSafeguards(long seed) {
    check(new DrawnProblem(seed));
  }

  private static Outcome train(DrawnProblem problem, TrainingSpec spec) {
    return Runs.train(spec, problem.shards(), problem.topology()).get(0);
  }

  private static void check(DrawnProblem problem) {
    Outcome outcome = train(problem, problem.spec());

    assertThat(outcome.status()).as("%s", problem).isEqualTo(Outcome.Status.CONVERGED);
    ReferenceSolver reference = new ReferenceSolver(problem, outcome);
    double objective = reference.objective(outcome.weights());
    if (Double.isNaN(outcome.gap())) {
      double atZero = reference.objective(new double[outcome.weights().length]);
      assertThat(objective).as("%s", problem).isLessThanOrEqualTo(1e-6 * atZero);
      assertThat(outcome.notes()).as("%s", problem).isNotEmpty();
      return;
    }
    double least = Math.min(objective, reference.minimum());
    assertThat(objective - least).as("%s", problem).isLessThanOrEqualTo(1e-6 * objective);
    assertThat(outcome.objective()).as("%s", problem).isCloseTo(objective, withinPercentage(1e-5));
    // No certificate, however early, may claim a lower bound above an objective that was reached.
    Outcome early = train(problem, problem.spec().withText(Options.SET, "outer_iterations=4"));
    if (!Double.isNaN(early.gap())) {
      assertThat(early.objective() * (1 - early.gap()))
          .as("%s", problem)
          .isLessThanOrEqualTo(least * (1 + 1e-6));
    }
  }
}
