package io.dcatalyst.common.options;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class OptionsTest {
  private final OptionTable table = new OptionTable();
  private final Option<List<String>> names =
      table.add(Section.DATA, "--names A,B", ValueType.names(), "");
  private final Option<Map<String, String>> pairs =
      table.add(Section.DATA, "--pair NAME=VALUE", ValueType.pairs(), "");

  @Test
  void aJobThatUsesNoNewOptionIsStoredAsByTheFirstRelease() {
    TrainingSpec spec =
        TrainingSpec.DEFAULTS
            .withText(Options.C, "1e1, 2")
            .with(Options.STANDARDIZE, true)
            .with(Options.STANDARDIZE, false);
    assertThat(spec.asText())
        .hasToString(
            "{algorithm=auto, c=10.0,2.0, huber-threshold=1.0, intercept=false, loss=logistic,"
                + " max-rounds=100000, seed=0, set=, tol=1.0E-6}");
    assertThat(TrainingSpec.fromText(spec.asText())).isEqualTo(spec);
  }

  @Test
  void aValueIsRefusedAsItsTextIs() {
    String message = "--tol 2.0: expected a number between 0 and 1";
    assertThatThrownBy(() -> OptionValues.NONE.with(Options.TOL, 2.0)).hasMessage(message);
    assertThatThrownBy(() -> OptionValues.NONE.withTyped(Options.TOL, "2.0")).hasMessage(message);
    assertThatThrownBy(() -> OptionValues.NONE.with(Options.L2, StrengthList.of(1 / 0.0)))
        .hasMessageStartingWith("--l2 Infinity: expected a number");
    assertThatThrownBy(() -> names.read("a,,b")).hasMessageStartingWith("--names a,,b: expected");
    assertThatThrownBy(() -> pairs.read("=b")).hasMessage("--pair =b: expected NAME=VALUE");
  }

  @Test
  void repeatedOptionsAddUp() {
    OptionValues values =
        OptionValues.NONE
            .withTyped(names, "a, b\\,c")
            .withTyped(names, "d")
            .withTyped(pairs, "city=Paris")
            .withTyped(pairs, "age=>=65")
            .withTyped(pairs, "city=Portland, OR");
    assertThat(values.get(names)).containsExactly("a", "b,c", "d");
    assertThat(values.get(pairs)).isEqualTo(Map.of("city", "Portland, OR", "age", ">=65"));
  }

  @Test
  void namesAndPairsSurviveTheWire() {
    Random random = new Random(1);
    for (int trial = 0; trial < 500; trial++) {
      List<String> list = List.of(word(random), word(random));
      assertThat(names.parse(names.print(list))).isEqualTo(list);
      Map<String, String> map = Map.of("a" + word(random), "=" + word(random), "b", word(random));
      assertThat(pairs.parse(pairs.print(map))).isEqualTo(map);
    }
  }

  private static String word(Random random) {
    char[] letters = new char[1 + random.nextInt(4)];
    for (int i = 0; i < letters.length; i++) {
      letters[i] = "x,\\\"é".charAt(random.nextInt(5));
    }
    return new String(letters);
  }
}
