package io.dcatalyst.engine.solver.auto;

import static org.assertj.core.api.Assertions.assertThat;

import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.engine.testing.DrawnProblem;
import io.dcatalyst.engine.testing.Runs;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** {@code auto} certifies whatever is drawn. {@code -Ddrawn=N} tries N seeds. */
class DrawnProblemsTest {
  /** Each needs one of the safeguards: polishing, continuation, the line search, exact pivoting. */
  private static final long[] HARD = {145, 180, 223, 255, 311, 361, 468, 731, 836};

  private static final int QUICK_SEEDS = 24;

  static LongStream seeds() {
    return LongStream.range(0, QUICK_SEEDS);
  }

  static LongStream moreSeeds() {
    return LongStream.concat(
        LongStream.range(QUICK_SEEDS, Long.getLong("drawn", 120)), LongStream.of(HARD));
  }

  private static Outcome train(DrawnProblem problem, TrainingSpec spec) {
    return Runs.train(spec, problem.shards(), problem.topology()).get(0);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void certifies(long seed) {
    DrawnProblem problem = new DrawnProblem(seed);

    Outcome outcome = train(problem, problem.spec());

    assertThat(outcome.status()).as("%s", problem).isEqualTo(Outcome.Status.CONVERGED);
    double objective = objective(problem, outcome);
    assertThat(Math.abs(outcome.objective() / objective - 1)).as("%s", problem).isLessThan(1e-7);
    // No certificate, however early, may claim a lower bound above an objective that was reached.
    Outcome early = train(problem, problem.spec().withText(Options.SET, "outer_iterations=4"));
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

  /** From the definitions, with exact scores. */
  private static double objective(DrawnProblem problem, Outcome outcome) {
    double[] w = outcome.weights();
    int outputs = outcome.outputs();
    int penalized = outcome.features() * outputs;
    double sum = 0;
    for (int j = 0; j < problem.rows().length; j++) {
      double[] scores = new double[outputs];
      for (int k = 0; k < outputs; k++) {
        BigDecimal score = new BigDecimal(outcome.intercept() ? w[penalized + k] : 0);
        for (int f = 0; f < outcome.features(); f++) {
          score =
              score.add(
                  new BigDecimal(problem.rows()[j][f])
                      .multiply(new BigDecimal(w[f * outputs + k])));
        }
        scores[k] = score.doubleValue();
      }
      sum += loss(problem.spec().get(Options.LOSS), scores, problem.labels()[j], outcome.labels());
    }
    double l2 = outcome.parameters().get("l2");
    double l1 = outcome.parameters().get("l1");
    return sum / problem.rows().length
        + Arrays.stream(w, 0, penalized).map(v -> l2 / 2 * v * v + l1 * Math.abs(v)).sum();
  }

  private static double loss(String name, double[] scores, double label, double[] labels) {
    double error = Math.abs(scores[0] - label);
    if (labels.length == 0) {
      return name.equals("squared") || error <= 1 ? error * error / 2 : error - 0.5;
    }
    double sum = 0;
    for (int k = 0; k < scores.length; k++) {
      double margin = labels[k] == label ? scores[k] : -scores[k];
      if (name.equals("squared-hinge")) {
        sum += Math.pow(Math.max(0, 1 - margin), 2);
      } else if (scores.length == 1) {
        sum += Math.exp(-margin);
      } else if (labels[k] != label) {
        sum += Math.exp(scores[k] - scores[Arrays.binarySearch(labels, label)]);
      }
    }
    return name.equals("squared-hinge") ? sum : Math.log1p(sum);
  }
}
