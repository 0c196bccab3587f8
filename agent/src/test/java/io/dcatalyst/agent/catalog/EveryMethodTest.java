package io.dcatalyst.agent.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import io.dcatalyst.agent.host.Outcome;
import io.dcatalyst.agent.host.Outcome.Status;
import io.dcatalyst.agent.solver.Algorithm;
import io.dcatalyst.agent.solver.Traits;
import io.dcatalyst.agent.testing.Optimum;
import io.dcatalyst.common.settings.Settings;
import io.dcatalyst.common.shard.Shard;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What holds for every published method, with its default parameters. */
class EveryMethodTest {
  static Stream<String> methods() {
    return suitedTo(new Traits(true, true, true));
  }

  static Stream<String> proximalMethods() {
    return suitedTo(new Traits(false, true, true));
  }

  static Stream<String> multiclassMethods() {
    return suitedTo(new Traits(true, true, false));
  }

  static Stream<String> convexMethods() {
    return suitedTo(new Traits(true, false, true));
  }

  static Stream<String> methodsWithAStep() {
    return methods().filter(m -> Algorithms.named(m).orElseThrow().parameters().contains("step"));
  }

  private static Stream<String> suitedTo(Traits traits) {
    return PublishedMethods.all().stream()
        .filter(method -> method.objection(traits).isEmpty())
        .map(Algorithm::name);
  }

  @ParameterizedTest
  @MethodSource("methods")
  void reachesTheReferenceOptimumOnARingAndOnARandomGraph(String method) {
    Optimum optimum = heartScale(settings -> settings.get(Settings.L1) == 0);
    Settings settings = optimum.settings().with(Settings.ALGORITHM, method);

    assertReaches(Sites.of("heart_scale", "ring", 5).train(settings), optimum.objective());
    assertReaches(
        Sites.of("heart_scale", "erdos-renyi:0.5", 7).train(settings), optimum.objective());
  }

  @ParameterizedTest
  @MethodSource("proximalMethods")
  void reachesTheElasticNetOptimumWithItsZeros(String method) {
    Optimum optimum = heartScale(settings -> settings.get(Settings.L1) > 0);

    Outcome outcome =
        Sites.of("heart_scale", "path", 3)
            .train(optimum.settings().with(Settings.ALGORITHM, method));

    assertReaches(outcome, optimum.objective());
    assertThat(outcome.weights()).containsOnlyOnce(0.0).hasSize(optimum.nonzeros() + 1);
  }

  @ParameterizedTest
  @MethodSource("multiclassMethods")
  void fitsAMatrixModelOnShardsOfOneClassEach(String method) {
    assertAgreesWithAuto(Sites.of("iris.scale", "path", 3), Sites.settings(method, "l2", 0.1));
  }

  @ParameterizedTest
  @MethodSource("convexMethods")
  void fitsAnIntercept(String method) {
    assertAgreesWithAuto(
        Sites.of("heart_scale", "path", 3), Sites.settings(method, "l2", 0.1, "intercept", true));
  }

  @ParameterizedTest
  @MethodSource("methods")
  void worksAloneAndBesideAnAgentWithNoRows(String method) {
    Settings settings = Sites.settings(method, "l2", 0.1, "loss", "squared-hinge");
    List<Shard> shards = new ArrayList<>(Sites.of("heart_scale", "path", 2).shards());
    shards.add(1, Shard.builder().build());

    assertAgreesWithAuto(Sites.of("heart_scale", "path", 1), settings);
    assertAgreesWithAuto(
        new Sites(Sites.of("heart_scale", "path", 3).topology(), shards), settings);
  }

  @ParameterizedTest
  @MethodSource("methods")
  void staysStableOnUnscaledFeatures(String method) {
    Outcome outcome =
        Sites.of("australian", "path", 4).train(Sites.settings(method, "max-rounds", 1000));

    assertThat(outcome.status()).isEqualTo(Status.OUT_OF_BUDGET);
  }

  @ParameterizedTest
  @MethodSource("methodsWithAStep")
  void aStepFarTooLongEndsInAFiniteModelAndAHint(String method) {
    Outcome outcome =
        Sites.of("housing_scale", "path", 3)
            .train(Sites.settings(method, "loss", "squared", "l2", 1e-4, "set", "step=1000"));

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
    Sites sites = Sites.of("heart_scale", "path", 3);
    Settings settings = Sites.settings(method, "set", "outer_iterations=20");

    double[] weights = sites.train(settings).weights();

    assertThat(sites.train(settings).weights()).isEqualTo(weights);
    assertThat(sites.train(settings.with(Settings.SEED, 1L)).weights()).isNotEqualTo(weights);
  }

  private static Optimum heartScale(Predicate<Settings> which) {
    return Optimum.all().stream()
        .filter(optimum -> optimum.file().equals("heart_scale") && which.test(optimum.settings()))
        .findFirst()
        .orElseThrow();
  }

  private static void assertAgreesWithAuto(Sites sites, Settings settings) {
    Settings exact = settings.with(Settings.ALGORITHM, "auto").with(Settings.TOL, 1e-11);
    assertReaches(sites.train(settings), sites.train(exact).objective());
  }

  private static void assertReaches(Outcome outcome, double optimum) {
    assertThat(outcome.status()).isEqualTo(Status.CONVERGED);
    assertThat(outcome.objective() / optimum - 1).isBetween(-1e-10, 1e-6);
  }
}
