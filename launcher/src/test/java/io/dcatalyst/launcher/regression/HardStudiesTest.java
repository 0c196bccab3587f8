package io.dcatalyst.launcher.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.StrengthList;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.common.regression.Estimates;
import io.dcatalyst.engine.host.Outcome.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Studies that overflow, lose digits or have no answer, checked by closed forms and invariances.
 */
class HardStudiesTest {
  private static final int SITES = 3;

  @TempDir Path folder;
  private final Random random = new Random(7);
  private final List<Path> files = new ArrayList<>();

  /** Row i goes to site i mod 3. */
  private void write(String header, int rows, IntFunction<List<Object>> row) throws IOException {
    for (int site = 0; site < SITES; site++) {
      List<String> lines = new ArrayList<>(List.of(header));
      for (int i = site; i < rows; i += SITES) {
        lines.add(row.apply(i).stream().map(String::valueOf).collect(Collectors.joining(",")));
      }
      files.add(Files.write(folder.resolve("site" + site + ".csv"), lines));
    }
  }

  private InMemoryStudy fit(String family, String formula) {
    return InMemoryStudy.fit(InMemoryStudy.spec(family, formula), files);
  }

  private InMemoryStudy converged(String family, String formula) {
    InMemoryStudy study = fit(family, formula);
    assertThat(study.status()).as("%s", study.notes()).isEqualTo(Status.CONVERGED);
    return study;
  }

  private static TermRow last(InMemoryStudy study) {
    return study.table().rows().get(study.table().terms().size() - 1);
  }

  @ParameterizedTest
  @CsvSource({"poisson, 0", "poisson, 3e6", "gamma, 0", "gamma, -3e6", "tweedie:1.5, 3e6"})
  void startsColdOnCountsAndOffsetsInTheMillions(String family, double shift) throws IOException {
    double[] totals = new double[2];
    write(
        "y,g,o",
        600,
        i -> {
          double y = Math.ceil((i % 2 == 0 ? 2 : 9e6) * (0.5 + random.nextDouble()));
          totals[i % 2] += y;
          return List.of(y, i % 2, shift + Math.log(i % 2 == 0 ? 5e6 : 1e6));
        });
    InMemoryStudy study = converged(family, "y ~ g + offset(o)");
    assertThat(last(study).estimate()).isCloseTo(Math.log(5 * totals[1] / totals[0]), within(1e-8));
    assertThat(study.rounds()).isLessThanOrEqualTo(25);
  }

  @Test
  void fitsAGammaWhoseResponsesSpanThirtyPowersOfTen() throws IOException {
    double[] totals = new double[2];
    write(
        "y,g",
        600,
        i -> {
          double y = Math.pow(random.nextDouble(), 12);
          totals[i % 2] += y;
          return List.of(y, i % 2);
        });
    InMemoryStudy study = converged("gamma", "y ~ g");
    assertThat(last(study).estimate()).isCloseTo(Math.log(totals[1] / totals[0]), within(1e-7));
    assertThat(study.rounds()).isLessThanOrEqualTo(25);
  }

  @Test
  void namesAnOffsetThatLacksItsLog() throws IOException {
    write("y,x,n", 90, i -> List.of(i % 7, i % 5, 1e6 * random.nextDouble()));
    assertThatThrownBy(() -> fit("poisson", "y ~ x + offset(n)"))
        .hasMessageContaining("offset(log(");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {"gaussian; y", "binomial; y", "poisson; y", "cox; Surv(t, y)"})
  void losesNoDigitsToAShift(String family, String response) throws IOException {
    write("y,t,x", 300, i -> List.of(random.nextInt(2), random.nextInt(50), random.nextInt(31)));
    TermRow plain = last(converged(family, response + " ~ x + I(x^2) + I(x^3)"));
    TermRow years =
        last(converged(family, response + " ~ I(x + 1990) + I((x + 1990)^2) + I((x + 1990)^3)"));
    assertThat(years.estimate()).isCloseTo(plain.estimate(), within(1e-6 * plain.standardError()));
    assertThat(years.standardError()).isCloseTo(plain.standardError(), withinPercentage(1e-4));
    TermRow seconds = last(converged(family, response + " ~ I(x + 1.7e9)"));
    assertThat(seconds.standardError())
        .isCloseTo(
            last(converged(family, response + " ~ x")).standardError(), withinPercentage(1e-4));
  }

  @Test
  void findsAnAliasBehindCancellation() throws IOException {
    write(
        "y,start,end,length",
        90,
        i -> {
          long start = 1_700_000_000_000L + random.nextInt(1_000_000);
          int length = random.nextInt(9000);
          return List.of(random.nextGaussian(), start / 1e3, (start + length) / 1e3, length / 1e3);
        });
    InMemoryStudy study = converged("gaussian", "y ~ start + end + length");
    assertThat(last(study).estimate()).isNaN();
    assertThat(study.notes()).singleElement().asString().contains("'length'");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      textBlock =
          """
          binomial; y ~ x + g; 'grare'
          binomial; y ~ x + I(g != "rare"); '(Intercept)', 'I(g != "rare")TRUE'
          binomial; I(x > 0) ~ x - 1; 'x'
          binomial; I(y > 5) ~ 1; '(Intercept)'
          poisson; y ~ x + g; 'grare'
          negative-binomial; I(y * t) ~ x + g; 'grare'
          tweedie:1.9; y ~ x + g; 'grare'
          cox; Surv(t, y) ~ x + g; 'grare'
          cox; Surv(t, y) ~ x + I(t < 5 & y == 1) ; 'I(t < 5 & y == 1)TRUE'
          """)
  void namesTheTermsThatRunAway(String family, String formula, String terms) throws IOException {
    write(
        "y,t,x,g",
        3000,
        i ->
            i < 2
                ? List.of(0, 40, 0.5, "rare")
                : List.of(
                    random.nextInt(2),
                    1 + 2 * random.nextInt(25) + (i % 9 == 0 ? 0 : 4),
                    random.nextGaussian(),
                    i % 2 == 0 ? "a" : "b"));
    InMemoryStudy study = fit(family, formula);
    assertThat(study.status()).isEqualTo(Status.DIVERGED);
    assertThat(study.notes())
        .anyMatch(note -> note.contains("no finite estimate for " + terms + "."));
    assertThat(study.table().hasErrors()).isFalse();
  }

  @Test
  void takesNeitherAnOutlierNorOneOverlapForSeparation() throws IOException {
    write(
        "y,x,z",
        300,
        i -> {
          double x = i == 0 ? 9_999_999 : random.nextGaussian();
          int y = x + random.nextGaussian() > 0 ? 1 : 0;
          return List.of(
              y, x, i == 0 ? -0.01 : (2 * y - 1) * (i < 20 ? 0.005 : random.nextDouble()));
        });
    assertThat(last(converged("binomial", "y ~ x")).estimate()).isBetween(1.0, 3.0);
    assertThat(last(converged("binomial", "y ~ z")).estimate()).isGreaterThan(20);
  }

  @ParameterizedTest
  @ValueSource(strings = {"gaussian", "poisson", "gamma", "negative-binomial"})
  void certifiesAnExactFit(String family) throws IOException {
    write("y,x", 6, i -> List.of(family.equals("gaussian") ? 1 + Math.log(2) * i : 1 << i, i));
    assertThat(last(converged(family, "y ~ x")).estimate()).isCloseTo(Math.log(2), within(1e-9));
    converged(family, "y ~ factor(x)");
    converged(family, "I(0 * y + 1) ~ x");
  }

  @Test
  void saysWhenCountsAreNotOverdispersed() throws IOException {
    write("y,x", 300, i -> List.of(3 + random.nextInt(3), random.nextGaussian()));
    InMemoryStudy study = converged("negative-binomial", "y ~ x");
    assertThat(study.notes()).singleElement().asString().contains("--family poisson");
    assertThat(study.rounds()).isLessThanOrEqualTo(60);
    assertThat(study.table().estimates().statistics().get(Estimates.LOG_LIKELIHOOD))
        .isCloseTo(
            converged("poisson", "y ~ x")
                .table()
                .estimates()
                .statistics()
                .get(Estimates.LOG_LIKELIHOOD),
            within(1e-6));
  }

  /** At an optimum, the likelihood's slope is the penalty's; two fits with offsets measure it. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {"cox; Surv(t, y > 0)", "negative-binomial; y"})
  void penalizesTheFamiliesThatTrainLacks(String family, String response) throws IOException {
    write(
        "y,t,x,noise",
        300,
        i -> {
          double x = random.nextGaussian();
          return List.of(
              Math.floor(-3 * Math.exp(x / 2) * Math.log(random.nextDouble())),
              -Math.exp(-x) * Math.log(random.nextDouble()),
              x,
              random.nextGaussian() / 10);
        });
    TrainingSpec spec =
        InMemoryStudy.spec(family, response + " ~ noise + x")
            .with(Options.L1, StrengthList.of(0.05))
            .with(Options.L2, StrengthList.of(0.1));
    InMemoryStudy study = InMemoryStudy.fit(spec, files);
    assertThat(study.status()).isEqualTo(Status.CONVERGED);
    assertThat(study.table().hasErrors()).isFalse();
    assertThat(study.table().rows().get(study.table().terms().indexOf("noise")).estimate())
        .isZero();
    double w = last(study).estimate();
    // For Cox, .site is aliased: it only keeps the formula from being empty.
    double[] likelihoods = new double[2];
    for (int side = 0; side < 2; side++) {
      String fixed =
          response
              + " ~ "
              + (family.equals("cox") ? ".site + " : "")
              + "offset("
              + (w + (side - 0.5) * 1e-4)
              + " * x)";
      likelihoods[side] =
          converged(family, fixed).table().estimates().statistics().get(Estimates.LOG_LIKELIHOOD);
    }
    assertThat((likelihoods[1] - likelihoods[0]) / 1e-4 / 300)
        .isCloseTo(0.05 + 0.1 * w, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          gaussian; y ~ log(x); site1.csv, line 3: log(x) takes the log of zero
          gaussian; y ~ I(1 + sqrt(x - 1)); site1.csv, line 3: sqrt(x - 1) takes the root
          poisson; y ~ g + offset(log(x)); site1.csv, line 3: log(x) takes
          gaussian; I(y / x) ~ g; site1.csv, line 3: y/x divides by zero
          gamma; x ~ g; site1.csv, line 3: the response x is outside
          poisson; I(x - 1) ~ g; site1.csv, line 3: the response I(x - 1) is outside
          binomial; I((x == 0) + 1) ~ g; site1.csv, line 3: the response
          binomial; cbind(y, x - 1) ~ g; site1.csv, line 3: the count x - 1 is negative
          cox; Surv(y, 3 * (x == 0)) ~ g; site1.csv, line 3: a status is coded
          cox; Surv(y, 2 * (x == 0)) ~ g; site1.csv, line 3: a status is coded
          cox; Surv(y, x < 0) ~ g; no row has an event
          gaussian; y ~ x + one; one has only one level
          gaussian; y ~ factor(x) * g; more terms than rows
          gaussian; g ~ x; g holds text
          binomial; factor(x) ~ g; needs two classes
          gaussian; y ~ 0; no term
          gaussian; y ~ gg; did you mean g?
          gaussian; y ~ I(x * 1e200); overflow
          poisson; y ~ x + strata(g); needs --family cox
          """)
  void refusesWhatWouldMislead(String family, String formula, String words) throws IOException {
    write("y,x,g,one", 12, i -> List.of(i % 5, i == 4 ? 0 : i + 1, i % 2 == 0 ? "a" : "b", "same"));
    assertThatThrownBy(() -> fit(family, formula))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(words);
  }
}
