package io.dcatalyst.engine.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import io.dcatalyst.common.options.Options;
import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.engine.solver.Solver;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The growth of rounds, fitted on quadratics whose curvatures are known. */
class AccelerationTest {
  private static final int AGENTS = 3;

  @Test
  @Tag("slow")
  void roundsGrowWithTheConditionNumberAloneAndWithItsRootUnderDCatalyst() {
    double[] kappas = {1e2, 1e3, 1e4, 1e5};

    double alone = exponent(kappas, roundsToCertify("sonata-l", kappas));
    double accelerated = exponent(kappas, roundsToCertify("dcatalyst-sonata-l", kappas));

    System.out.printf("exponents in kappa: %.3f alone, %.3f accelerated%n", alone, accelerated);
    assertThat(alone).isBetween(0.9, 1.1);
    assertThat(accelerated).isBetween(0.45, 0.7);
  }

  /**
   * With curvatures 2^−k and a solution of ones, the worst-case rates 1/t and 1/t² are attained.
   */
  @Test
  @Tag("slow")
  void withoutStrongConvexityTheErrorFallsAtTheFasterSublinearRate() {
    double[] rounds = {200, 600, 2000, 6000, 20_000};

    double[] alone = errorsAfter("sonata-l", rounds);
    double[] accelerated = errorsAfter("dcatalyst-sonata-l", rounds);

    System.out.printf(
        "exponents in rounds: %.3f alone, %.3f accelerated%n",
        exponent(rounds, alone), exponent(rounds, accelerated));
    assertThat(exponent(rounds, alone)).isBetween(-1.1, -0.9);
    // The inner loops grow as ln k, so in rounds the rate is (ln t/t)², short of −2.
    assertThat(exponent(rounds, accelerated)).isBetween(-2.0, -1.4);
    assertThat(accelerated[rounds.length - 1]).isLessThan(alone[rounds.length - 1] / 10);
  }

  /** L/μ is κ, and the flattest direction holds a share of the objective that does not shrink. */
  private static double[] roundsToCertify(String method, double[] kappas) {
    return Arrays.stream(kappas)
        .map(
            kappa -> {
              double[] curvatures = {1 - 1 / kappa, 1 / Math.sqrt(kappa), 0.1 / kappa};
              double[] solution = {1, 1, Math.sqrt(kappa)};
              Outcome outcome =
                  quadratic(curvatures, solution)
                      .train(
                          SmallCluster.spec(method, "loss", "squared", "l2", 1 / kappa, "tol", 1e-2)
                              .withText(Options.SET, "gossip_rounds=1")
                              .with(Options.MAX_ROUNDS, 10_000_000L));
              assertThat(outcome.status()).isEqualTo(Outcome.Status.CONVERGED);
              return (double) outcome.rounds();
            })
        .toArray();
  }

  private static double[] errorsAfter(String method, double[] rounds) {
    double[] curvatures = IntStream.range(0, 30).mapToDouble(k -> Math.pow(2, -k)).toArray();
    double[] ones = new double[curvatures.length];
    Arrays.fill(ones, 1);
    List<double[]> errors =
        quadratic(curvatures, ones)
            .drive(
                SmallCluster.spec(method, "loss", "squared", "l2", 0, "set", "gossip_rounds=1"),
                context -> {
                  Solver solver = SmallCluster.solver(context);
                  long setUp = context.collectives().rounds();
                  double[] own = new double[rounds.length];
                  for (int t = 0; t < rounds.length; t++) {
                    while (context.collectives().rounds() - setUp < rounds[t]) {
                      solver.step();
                    }
                    for (int k = 0; k < curvatures.length; k++) {
                      own[t] += curvatures[k] * Math.pow(solver.x()[k] - 1, 2) / 2;
                    }
                  }
                  return own;
                });
    return IntStream.range(0, rounds.length)
        .mapToDouble(t -> errors.stream().mapToDouble(own -> own[t]).average().orElseThrow())
        .toArray();
  }

  /** The mean loss is Σ curvature_k·(x_k − solution_k)²/2; each agent's differs by up to half. */
  private static SmallCluster quadratic(double[] curvatures, double[] solution) {
    int d = curvatures.length;
    double[][] rows = new double[AGENTS * d][d];
    double[] labels = new double[AGENTS * d];
    for (int j = 0; j < rows.length; j++) {
      int k = j % d;
      double share = 0.5 + 0.5 * ((j / d + k) % AGENTS);
      rows[j][k] = Math.sqrt(d * share * curvatures[k]);
      labels[j] = rows[j][k] * solution[k];
    }
    return SmallCluster.of(rows, labels, "path", AGENTS);
  }

  /** The slope of the least-squares line through (ln x, ln y). */
  private static double exponent(double[] x, double[] y) {
    double[] logX = Arrays.stream(x).map(Math::log).toArray();
    double mean = Arrays.stream(logX).average().orElseThrow();
    return IntStream.range(0, x.length).mapToDouble(i -> (logX[i] - mean) * Math.log(y[i])).sum()
        / Arrays.stream(logX).map(v -> (v - mean) * (v - mean)).sum();
  }
}
