package io.dcatalyst.engine.catalog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dcatalyst.common.InputException;
import io.dcatalyst.engine.TrainingProgram;
import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.engine.solver.Algorithm;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class AlgorithmsTest {
  @Test
  void namesAreUniqueAndTheDefaultComesFirst() {
    assertThat(Algorithms.all()).map(Algorithm::name).doesNotHaveDuplicates().startsWith("auto");
  }

  @Test
  void aWrongPairingNamesMethodsThatWouldDo() {
    assertThatThrownBy(
            () -> TrainingProgram.check(SmallCluster.spec("mudag", "l1", 0.1, "l2", 0.1)))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("mudag needs a smooth objective", "auto", "dpag")
        .hasMessageNotContaining("opapc");
    assertThatThrownBy(() -> TrainingProgram.check(SmallCluster.spec("dpag", "intercept", true)))
        .hasMessageContaining("no --intercept");
    SmallCluster iris = SmallCluster.of("three-classes", "path", 2);
    assertThatThrownBy(() -> iris.train(SmallCluster.spec("adfs")))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("two classes", "dvr");
  }

  @Test
  void aParameterOfAnotherMethodIsRefused() {
    assertThatThrownBy(() -> TrainingProgram.check(SmallCluster.spec("sonata-l", "set", "delta=1")))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("takes only L, gossip_rounds, outer_iterations");
  }

  @ParameterizedTest
  @MethodSource("io.dcatalyst.engine.catalog.EveryMethodTest#methods")
  void everyParameterThatAMethodListsChangesItsRun(String method) {
    SmallCluster sites = SmallCluster.of("two-classes", "path", 4);
    double[] derived = iterate(sites, method, "");

    for (String name : Algorithms.named(method).orElseThrow().parameters()) {
      String given = name + "=" + (name.matches("batch|gossip_.*|inner_.*") ? 23 : 0.7);
      assertThat(iterate(sites, method, given)).as(given).isNotEqualTo(derived);
    }
  }

  /** With the default l2, δ comes out at 0 for prox-atc, which then has no inner loop. */
  private static double[] iterate(SmallCluster sites, String method, String overrides) {
    return sites
        .drive(
            SmallCluster.spec(method, "l2", 1e-4, "set", overrides),
            context -> SmallCluster.advance(SmallCluster.solver(context), 5))
        .get(0);
  }

  @Test
  void withNothingToAccelerateTheInnerMethodRunsAlone() {
    SmallCluster sites = SmallCluster.of("two-classes", "ring", 4);

    Outcome outcome = sites.train(SmallCluster.spec("dcatalyst-sonata-f", "l2", 1));

    assertThat(outcome.notes()).anyMatch(note -> note.contains("nothing to accelerate"));
    assertThat(outcome.weights())
        .isEqualTo(sites.train(SmallCluster.spec("sonata-f", "l2", 1)).weights());
  }
}
