package io.dcatalyst.agent.catalog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dcatalyst.agent.host.Outcome;
import io.dcatalyst.agent.solver.Algorithm;
import io.dcatalyst.agent.train.Trainer;
import io.dcatalyst.common.InputException;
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
    assertThatThrownBy(() -> Trainer.check(Sites.settings("mudag", "l1", 0.1, "l2", 0.1)))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("mudag needs a smooth objective", "auto", "dpag")
        .hasMessageNotContaining("opapc");
    assertThatThrownBy(() -> Trainer.check(Sites.settings("dpag", "intercept", true)))
        .hasMessageContaining("no --intercept");
    Sites iris = Sites.of("iris.scale", "path", 2);
    assertThatThrownBy(() -> iris.train(Sites.settings("adfs")))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("two classes", "dvr");
  }

  @Test
  void aParameterOfAnotherMethodIsRefused() {
    assertThatThrownBy(() -> Trainer.check(Sites.settings("sonata-l", "set", "delta=1")))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("takes only L, gossip_rounds, outer_iterations");
  }

  @ParameterizedTest
  @MethodSource("io.dcatalyst.agent.catalog.EveryMethodTest#methods")
  void everyParameterThatAMethodListsChangesItsRun(String method) {
    Sites sites = Sites.of("heart_scale", "path", 4);
    double[] derived = iterate(sites, method, "");

    for (String name : Algorithms.named(method).orElseThrow().parameters()) {
      String given = name + "=" + (name.matches("batch|gossip_.*|inner_.*") ? 17 : 0.7);
      assertThat(iterate(sites, method, given)).as(given).isNotEqualTo(derived);
    }
  }

  private static double[] iterate(Sites sites, String method, String overrides) {
    return sites
        .drive(
            Sites.settings(method, "set", overrides),
            context -> Sites.advance(Sites.solver(context), 5))
        .get(0);
  }

  @Test
  void withNothingToAccelerateTheInnerMethodRunsAlone() {
    Sites sites = Sites.of("heart_scale", "ring", 4);

    Outcome outcome = sites.train(Sites.settings("dcatalyst-sonata-f", "l2", 1));

    assertThat(outcome.notes()).anyMatch(note -> note.contains("nothing to accelerate"));
    assertThat(outcome.weights())
        .isEqualTo(sites.train(Sites.settings("sonata-f", "l2", 1)).weights());
  }
}
