package io.dcatalyst.common.formula;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.encoding.Levels;
import io.dcatalyst.common.encoding.Variable;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FormulaTest {
  private static final List<Variable> INPUTS =
      List.of(
          Variable.number("x"),
          Variable.number("z z"),
          Variable.categorical("a", new Levels(List.of("p", "q"))),
          Variable.categorical("b", new Levels(List.of("u", "v"))));

  /** The names are those of R's model.matrix. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          y ~ a*b; aq, bv, aq:bv
          y ~ a:b; ap:bu, aq:bu, ap:bv, aq:bv
          y ~ b:a + a; aq, bv:ap, bv:aq
          y ~ x + a + b - 1; x, ap, aq, bv
          y ~ 0 + x:a + b; bu, bv, x:ap, x:aq
          y ~ a/x; aq, ap:x, aq:x
          y ~ (x + a + b)^2 - a:b; x, aq, bv, x:aq, x:bv
          x ~ . - b; `z z`, aq
          y ~ X + x + offset(x); X
          y ~ I(x>100000) + I(x**2/.50) + log( x+1 ); I(x > 1e+05)TRUE, I(x^2/0.5), log(x + 1)
          Surv(t, s) ~ a:b + b - 1 + strata(x); bv, bu:aq, bv:aq
          """)
  void namesColumnsAsRDoes(String text, String names) {
    Formula formula = Formula.parse(text);
    Terms terms = formula.terms(INPUTS.stream().map(Variable::name).toList());
    assertThat(String.join(", ", new ModelMatrix(formula, terms, INPUTS, Map.of()).names()))
        .isEqualTo(names);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          -x^2; -9
          2^x^2; 512
          2^-x; 0.125
          x - 1 - 1; 1
          12 / x * 2; 8
          !x > 4 & a == "q"; 1
          x < 0 | x > 2 & x > 5; 0
          `z z` > 0 | x == 3; 1
          `z z` > 0 & x == 3; NaN
          (a != "nowhere") + TRUE; 2
          """)
  void computesAsRDoes(String text, double expected) {
    Formula formula = Formula.parse("I(" + text + ") ~ 1");
    double[] row = {3, Double.NaN, 1, 0};
    assertThat(
            (Double) new Interpreter(formula, INPUTS).number(formula.response()).applyAsDouble(row))
        .isEqualTo((Double) expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          ~ x; 1; response is missing
          y = x; 3; write ~
          y ~ x +; 8; ends too early
          y ~ log(x; 8; never closed
          y ~ `x; 5; never closed
          y ~ blood pressure; 11; backticks
          y ~ system("ls"); 5; no function system()
          y ~ x^2; 7; I(x^2)
          y ~ . + x^2; 11; I(x^2)
          y ~ x > 2; 9; inside I()
          y ~ x + 2; 9; only 0 and 1
          y ~ y + x; 5; response cannot
          y ~ x:offset(z); 7; interaction
          y ~ log(x, 2); 12; one argument
          y ~ I(1 < x < 2); 13; join two comparisons
          Surv(a, b, c) ~ x; 1; start time
          """)
  void pointsAtAMistake(String text, int character, String words) {
    assertThatThrownBy(() -> Formula.parse(text))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(words)
        .hasMessageEndingWith(text + "\n  " + " ".repeat(character - 1) + "^");
  }

  @Test
  void offersTheNearestColumn() {
    Formula formula = Formula.parse("y ~ .site + log(wieght)");
    assertThatThrownBy(() -> formula.requireColumns(List.of("Y", "height", "weight"), "a.csv"))
        .hasMessageContainingAll("character 17", "a.csv", "did you mean weight?");
  }

  @ParameterizedTest
  @ValueSource(strings = {"(", "I(", "-", "!", "x^"})
  void limitsNesting(String opening) {
    assertThatThrownBy(() -> Formula.parse("y ~ " + opening.repeat(20_000) + "x"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("nested deeper");
  }

  @Test
  void takesLongSumsButNoExplosion() {
    List<String> names = IntStream.range(0, 1500).mapToObj(i -> "x" + i).toList();
    assertThat(Formula.parse("y ~ " + String.join(" + ", names)).terms(List.of()).products())
        .hasSize(1500);
    assertThatThrownBy(
            () -> Formula.parse(names.stream().limit(40).collect(joining("*", "y ~ ", ""))))
        .hasMessageContaining("limit of 2000");
  }
}
