package io.dcatalyst.engine.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.common.shard.Shard;
import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.engine.host.Outcome.Status;
import io.dcatalyst.engine.solver.Algorithm;
import io.dcatalyst.engine.solver.ProblemTraits;
import io.dcatalyst.engine.testing.Centralized;
import io.dcatalyst.engine.testing.DenseData;
import io.dcatalyst.engine.testing.ObjectiveFormula;
import io.dcatalyst.engine.testing.Optimum;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What holds for every published method, with its default parameters. */
class EveryMethodTest {
  static Stream<String> methods() {
    return suitedTo(new ProblemTraits(true, true, true));
  }

  static Stream<String> proximalMethods() {
    return suitedTo(new ProblemTraits(false, true, true));
  }

  static Stream<String> multiclassMethods() {
    return suitedTo(new ProblemTraits(true, true, false));
  }

  static Stream<String> convexMethods() {
    return suitedTo(new ProblemTraits(true, false, true));
  }

  static Stream<String> methodsWithAStep() {
    return methods().filter(m -> Algorithms.named(m).orElseThrow().parameters().contains("step"));
  }

  private static Stream<String> suitedTo(ProblemTraits traits) {
    return PublishedMethods.all().stream()
        .filter(method -> method.objection(traits).isEmpty())
        .map(Algorithm::name);
  }

  @ParameterizedTest
  @MethodSource("methods")
  void reachesTheOptimumOnARingAndOnARandomGraph(String method) {
    TrainingSpec spec = SmallCluster.spec(method, "l2", 0.02);

    assertOptimal("two-classes", "ring", 5, spec);
    assertOptimal("two-classes", "erdos-renyi:0.5", 7, spec);
  }

  @ParameterizedTest
  @MethodSource("methods")
  @Tag("slow")
  void reachesTheReferenceOptimumOfPublicData(String method) {
    Optimum optimum = Optimum.withDefaults("heart_scale");
    TrainingSpec spec = optimum.spec().with(Options.ALGORITHM, method);

    assertReaches(SmallCluster.of(optimum.file(), "ring", 5).train(spec), optimum.objective());
  }

  @ParameterizedTest
  @MethodSource("proximalMethods")
  void reachesTheElasticNetOptimumWithItsZeros(String method) {
    TrainingSpec spec = SmallCluster.spec(method, "l2", 0.02, "l1", 0.03);
    ObjectiveFormula u = new ObjectiveFormula(spec, DenseData.of("two-classes"));
    double[] optimum = Centralized.fista(u, 5000);

    Outcome outcome = SmallCluster.of("two-classes", "path", 3).train(spec);

    assertReaches(outcome, u.value(optimum));
    assertThat(zeros(outcome.weights())).isNotEmpty().isEqualTo(zeros(optimum));
  }

  @ParameterizedTest
  @MethodSource("methods")
  void reachesTheOptimumOfEachRegressionLoss(String method) {
    for (String loss : List.of("squared", "huber")) {
      assertOptimal("regression", "path", 3, SmallCluster.spec(method, "loss", loss, "l2", 0.1));
    }
  }

  @ParameterizedTest
  @MethodSource("multiclassMethods")
  void fitsAMatrixModelOnShardsOfOneClassEach(String method) {
    assertAgreesWithAuto(
        SmallCluster.of("three-classes", "path", 3), SmallCluster.spec(method, "l2", 0.1));
  }

  @ParameterizedTest
  @MethodSource("convexMethods")
  void fitsAnIntercept(String method) {
    assertAgreesWithAuto(
        SmallCluster.of("two-classes", "path", 3),
        SmallCluster.spec(method, "l2", 0.1, "intercept", true));
  }

  @ParameterizedTest
  @MethodSource("methods")
  void worksAloneAndBesideAnAgentWithNoRows(String method) {
    TrainingSpec spec = SmallCluster.spec(method, "l2", 0.1, "loss", "squared-hinge");
    List<Shard> shards = new ArrayList<>(SmallCluster.of("two-classes", "path", 2).shards());
    shards.add(1, Shard.builder().build());

    assertAgreesWithAuto(SmallCluster.of("two-classes", "path", 1), spec);
    assertAgreesWithAuto(
        new SmallCluster(SmallCluster.of("two-classes", "path", 3).topology(), shards), spec);
  }

  @ParameterizedTest
  @MethodSource("methods")
  void staysStableOnUnscaledFeatures(String method) {
    Outcome outcome =
        SmallCluster.of("unscaled", "path", 4).train(SmallCluster.spec(method, "max-rounds", 1000));

    assertThat(outcome.status()).isEqualTo(Status.OUT_OF_BUDGET);
  }

  @ParameterizedTest
  @MethodSource("methodsWithAStep")
  void aStepFarTooLongEndsInAFiniteModelAndAHint(String method) {
    Outcome outcome =
        SmallCluster.of("regression", "path", 3)
            .train(SmallCluster.spec(method, "loss", "squared", "l2", 1e-4, "set", "step=1000"));

    assertThat(outcome.status()).isEqualTo(Status.DIVERGED);
    assertThat(outcome.weights()).doesNotContain(Double.NaN, 1 / 0.0, -1 / 0.0);
    assertThat(outcome.notes()).anyMatch(note -> note.contains("smaller step"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "pmgt-lsvrg", "dcatalyst-pmgt-lsvrg", "vr-extra", "dcatalyst-vr-extra", "vr-diging",
        "acc-vr-extra", "acc-vr-extra-ca", "acc-vr-diging", "acc-vr-diging-ca", "dvr",
        "dvr-catalyst", "adfs"
      })
  void theSeedAloneDecidesAStochasticRun(String method) {
    SmallCluster sites = SmallCluster.of("two-classes", "path", 3);
    TrainingSpec spec = SmallCluster.spec(method, "set", "outer_iterations=20");

    double[] weights = sites.train(spec).weights();

    assertThat(sites.train(spec).weights()).isEqualTo(weights);
    assertThat(sites.train(spec.with(Options.SEED, 1L)).weights()).isNotEqualTo(weights);
  }

  private static int[] zeros(double[] w) {
    return IntStream.range(0, w.length).filter(i -> w[i] == 0).toArray();
  }

  private static void assertOptimal(String data, String graph, int agents, TrainingSpec spec) {
    ObjectiveFormula u = new ObjectiveFormula(spec, DenseData.of(data));
    assertReaches(
        SmallCluster.of(data, graph, agents).train(spec), u.value(Centralized.fista(u, 5000)));
  }

  private static void assertAgreesWithAuto(SmallCluster sites, TrainingSpec spec) {
    TrainingSpec exact = spec.with(Options.ALGORITHM, "auto").with(Options.TOL, 1e-11);
    assertReaches(sites.train(spec), sites.train(exact).objective());
  }

  private static void assertReaches(Outcome outcome, double optimum) {
    assertThat(outcome.status()).isEqualTo(Status.CONVERGED);
    assertThat(outcome.objective() / optimum - 1).isBetween(-1e-10, 1e-6);
  }
}
