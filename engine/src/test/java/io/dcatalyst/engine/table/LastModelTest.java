package io.dcatalyst.engine.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.dcatalyst.common.frame.DataFrame;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.engine.TrainingProgram;
import io.dcatalyst.engine.host.ForwardingHost;
import io.dcatalyst.engine.host.Host;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.host.Outcome;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class LastModelTest {
  private static final TrainingSpec SPEC =
      TableRuns.spec("l2", 0.1, "tol", 1e-12, "intercept", true, "standardize", true);

  /** Site 0 alone has the first level and the first class. */
  private final List<DataFrame> sites =
      TableRuns.frames(
          SPEC,
          List.of(
              table("a,annex,1", "b,east,2", "a,west,7"),
              table("b,east,3", "c,west,1", "d,east,5"),
              table("c,east,4", "d,west,9", "b,west,2")));

  @Test
  void survivorsStartFromTheirLastWeightsByName() {
    List<Memory> memories = List.of(new Memory(), new Memory(), new Memory());
    Outcome before = run(memories, 0);
    List<Memory> inherited =
        memories.stream().skip(1).map(memory -> new Memory(memory.toSave()).handOver()).toList();
    assertThat(run(inherited, 1).status()).isEqualTo(Outcome.Status.CONVERGED);

    double[] start = inherited.get(0).find("last-model/start").orElseThrow();
    assertThat(start).hasSize(4 * 3);
    double[] last = before.weights();
    for (int row = 0; row < 4; row++) {
      for (int k = 0; k < 3; k++) {
        assertThat(start[row * 3 + k]).isCloseTo(last[(row + 1) * 4 + k + 1], within(1e-4));
      }
    }
  }

  /** Repeated, so that no text looks like an id. */
  private static Map<String, List<String>> table(String... rows) {
    List<String> lines = new ArrayList<>(List.of("y,ward,x"));
    Collections.nCopies(8, List.of(rows)).forEach(lines::addAll);
    return TableRuns.table(lines.toArray(String[]::new));
  }

  private Outcome run(List<Memory> memories, int firstSite) {
    return TableRuns.run(
            memories.size(),
            host -> {
              int id = host.network().id();
              return TrainingProgram.run(
                  SPEC, sites.get(firstSite + id), withMemory(host, memories.get(id)));
            })
        .get(0);
  }

  private static Host withMemory(Host host, Memory memory) {
    return new ForwardingHost(host) {
      @Override
      public Memory memory() {
        return memory;
      }
    };
  }
}
