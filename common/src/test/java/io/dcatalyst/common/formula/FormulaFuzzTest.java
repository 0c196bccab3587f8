package io.dcatalyst.common.formula;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.encoding.Levels;
import io.dcatalyst.common.encoding.Variable;
import io.dcatalyst.common.testing.Fuzzing;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Any text is refused, or is a formula that prints as it reads and that can encode a row. */
public class FormulaFuzzTest {
  private static final Levels LEVELS = new Levels(List.of("0", "1", "u"));

  public static void fuzzerTestOneInput(byte[] input) {
    Formula formula;
    try {
      formula = Formula.parse(new String(input, UTF_8));
    } catch (InputException refused) {
      return;
    }
    assertThat(print(Formula.parse(print(formula)))).isEqualTo(print(formula));
    try {
      encode(formula);
    } catch (InputException refused) {
      assertThat(refused).hasMessageContaining("^");
    }
  }

  private static String print(Formula formula) {
    return formula.response().label() + " ~ " + formula.predictors().label();
  }

  private static void encode(Formula formula) {
    Terms terms = formula.terms(List.of("a", "g"));
    List<Variable> inputs =
        Formula.namesIn(terms.scored()).stream()
            .map(
                name ->
                    name.equals("g") ? Variable.categorical(name, LEVELS) : Variable.number(name))
            .toList();
    Map<String, Levels> factors = new HashMap<>();
    terms.variables().forEach(variable -> factors.put(variable.label(), LEVELS));
    ModelMatrix matrix = new ModelMatrix(formula, terms, inputs, factors);
    int[] last = {0};
    matrix.encode(
        inputs.stream().mapToDouble(unused -> 1).toArray(),
        (index, value) -> {
          assertThat(index).isBetween(last[0] + 1, matrix.names().size());
          last[0] = index;
        });
  }

  @Test
  void survivesDamagedSeeds() throws IOException {
    Fuzzing.replay("formula", 3000, FormulaFuzzTest::fuzzerTestOneInput);
  }
}
