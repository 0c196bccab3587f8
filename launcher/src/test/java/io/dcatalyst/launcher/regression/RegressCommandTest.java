package io.dcatalyst.launcher.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.common.base.Splitter;
import io.dcatalyst.api.Dataset;
import io.dcatalyst.api.Regression;
import io.dcatalyst.api.Trainer;
import io.dcatalyst.api.TrainingResult;
import io.dcatalyst.launcher.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a user sees of a study whose answer is known: two arms, with the rates 2 and 6 a year. */
class RegressCommandTest {
  private static final String RATES = "events ~ arm + offset(log(years))";
  private static final String NEW_ROWS = "arm,years\ncontrol,10\n=new,0.5\n=new,\ncontrol,0\n";

  /** Of the logarithm of the ratio of two Poisson counts, 12 and 24. */
  private static final double ERROR = Math.sqrt(1.0 / 12 + 1.0 / 24);

  @TempDir Path folder;
  private Path north;
  private Path south;
  private Path out;

  @BeforeEach
  void writeSites() throws IOException {
    north =
        Files.writeString(
            folder.resolve("north.csv"), "events,arm,years\n3,control,2\n10,=new,1\n0,control,1\n");
    south =
        Files.writeString(
            folder.resolve("south.csv"), "YEARS;Arm;events\n3;control;9\n3;=new;14\n;=new;1\n");
    out = folder.resolve("out");
  }

  private Cli regress(String formula, String options) {
    return Cli.run(
        "regress",
        north,
        south,
        "--formula",
        Cli.word(formula),
        options,
        "--runtime threads --out",
        out);
  }

  private static List<String> cells(Path file, int line) {
    return Splitter.on(',').splitToList(Cli.read(file).lines().toList().get(line));
  }

  private void assertPredictsCounts(Path model) throws IOException {
    Path rows = Files.writeString(folder.resolve("new.csv"), NEW_ROWS);
    Path scored = folder.resolve("scored.csv");
    Cli.run("predict", model, rows, "--keep arm --out", scored).exits(0);
    assertThat(Double.parseDouble(cells(scored, 1).get(1))).isCloseTo(20, within(1e-7));
    assertThat(Double.parseDouble(cells(scored, 2).get(1))).isCloseTo(3, within(1e-7));
    assertThat(List.of(cells(scored, 3).get(1), cells(scored, 4).get(1))).containsOnly("");
  }

  @Test
  void givesTheTableAndAModelThatPredictsOnTheResponsesScale() throws IOException {
    Cli run = regress(RATES, "--family poisson --reference arm=control").exits(0);

    assertThat(run.out())
        .contains("rate ratio", "3.00 (1.50 to 6.00)", "5 rows used", "1 of 3 rows of " + south);
    Path table = out.resolve("coefficients.csv");
    assertThat(cells(table, 0))
        .containsExactly("term", "estimate", "std_error", "statistic", "p_value", "lower", "upper");
    assertThat(cells(table, 2).get(0)).isEqualTo("arm=new");
    double ratio = Math.log(3);
    assertThat(cells(table, 2).stream().skip(1).mapToDouble(Double::parseDouble).toArray())
        .containsExactly(
            new double[] {
              ratio,
              ERROR,
              ratio / ERROR,
              0.001888,
              ratio - 1.959964 * ERROR,
              ratio + 1.959964 * ERROR
            },
            within(1e-6));
    assertThat(Double.parseDouble(cells(out.resolve("covariance.csv"), 1).get(2)))
        .isCloseTo(-1.0 / 12, within(1e-8));
    assertThat(Cli.json(out.resolve("model.json")).get("liblinear_predict"))
        .asString()
        .contains("wrongly");
    assertPredictsCounts(out.resolve("model.txt"));
  }

  @Test
  void opensAStoredModel() throws Exception {
    assertPredictsCounts(Path.of(getClass().getResource("/regression/v2/model.txt").toURI()));
  }

  @Test
  void namesSitesAndAsksForThemToPredict() {
    assertThat(regress("events ~ years + .site", "--family gaussian").exits(0).out())
        .contains(".site0 is north, .site1 is south");
    assertThat(Cli.json(out.resolve("model.json"))).doesNotContainKey("liblinear_predict");
    assertThat(Cli.run("predict", out.resolve("model.txt"), north).exits(2).err())
        .contains("needs a column named .site");
  }

  @Test
  void separationExits3AndLeavesNoEarlierCovariance() {
    regress(RATES, "--family poisson").exits(0);
    Cli run = regress("I(events > 9) ~ arm + years", "--family binomial").exits(3);
    assertThat(run.out()).contains("separation leaves no finite estimate for", "'armcontrol'");
    assertThat(out.resolve("covariance.csv")).doesNotExist();
    assertThat(Cli.read(out.resolve("report.html"))).contains("Not certified: separation");
  }

  @Test
  void aRepeatedTermHasEmptyCellsAndANote() {
    assertThat(regress("events ~ years + I(2 * years)", "--robust").exits(0).err())
        .contains("no estimate for 'I(2 * years)'");
    assertThat(cells(out.resolve("coefficients.csv"), 3))
        .containsExactly("I(2 * years)", "", "", "", "", "", "");
  }

  @Test
  void mistakesExit2AndSayWhere() {
    assertThat(regress("events ~ arm + yeers", "--family poisson").exits(2).err())
        .contains("did you mean years?", "events ~ arm + yeers\n" + " ".repeat(17) + "^");
    assertThat(regress("log(events) ~ arm", "--family gaussian").exits(2).err())
        .contains("north.csv, line 4", "log of zero");
    assertThat(regress(RATES, "--reference arm=old").exits(2).err()).contains("'control'");
    assertThat(regress(RATES, "--l2 1,2").exits(2).err()).contains("one value");
  }

  @Test
  void theDemoFindsTheEffectThatItMadeUp() {
    assertThat(Cli.run("demo --study --runtime threads --out", out).exits(0).out())
        .contains("odds ratio", ".site2 is valley");
    List<String> treatment = cells(out.resolve("coefficients.csv"), 2);
    assertThat(treatment.get(0)).isEqualTo("treatmentnew");
    assertThat(-0.5)
        .isBetween(Double.parseDouble(treatment.get(5)), Double.parseDouble(treatment.get(6)));
  }

  @Test
  void aLaterRunRemovesTheStudysFilesButNotTheUsers() throws IOException {
    regress(RATES, "--family poisson").exits(0);
    Path own = Files.writeString(out.resolve("covariance.csv"), "a,b\n1,0\n0,1\n");
    Path rows = Files.writeString(folder.resolve("rows.svm"), "1 1:1\n-1 2:1\n".repeat(4));

    Cli.run("train", rows, "--runtime threads --out", out).exits(0);

    assertThat(out.resolve("coefficients.csv")).doesNotExist();
    assertThat(out.resolve("forest.svg")).doesNotExist();
    assertThat(own).exists();
  }

  @Test
  void datesThatAreCodesAreLevelsOfTheDot() throws IOException {
    Files.writeString(north, "y,day\n1,2024-01-01\n5,2024-01-02\n");
    Files.writeString(south, "y,day\n3,2024-01-01\n7,2024-01-02\n");

    regress("y ~ .", "--categorical day").exits(0);

    List<String> term = cells(out.resolve("coefficients.csv"), 2);
    assertThat(term.get(0)).isEqualTo("day2024-01-02");
    assertThat(Double.parseDouble(term.get(1))).isCloseTo(4, within(1e-9));
  }

  @Test
  void textThatOnlyJavaTakesForANumberIsText() throws IOException {
    Files.writeString(north, "y,wait\n1,1d\n5,7d\n");
    Files.writeString(south, "y,wait\n3,1d\n7,7d\n");

    assertThat(regress("y ~ log(wait)", "--robust").exits(2).err()).contains("wait holds text");
  }

  @Test
  void theApiGivesTheSameTable() {
    TrainingResult result =
        Trainer.create()
            .regress("poisson", RATES)
            .option("--runtime", "threads")
            .train(Dataset.files(List.of(north, south)));
    Regression table = result.regression().orElseThrow();
    assertThat(table.terms())
        .extracting(Regression.Term::name)
        .containsExactly("(Intercept)", "armcontrol");
    assertThat(table.terms().get(1).estimate()).isCloseTo(-Math.log(3), within(1e-8));
    assertThat(table.covariance(1, 1)).isCloseTo(ERROR * ERROR, within(1e-8));
    assertThat(table.statistics()).containsEntry("df_residual", 3.0);
    assertThat(result.model().predict(Map.of("arm", "control", "years", 10)))
        .isCloseTo(20, within(1e-7));
  }

  @Test
  void trainsPoissonOnLibsvmRowsAndScoresTheMean() throws IOException {
    Path rows = Files.writeString(folder.resolve("counts.svm"), "20 1:1\n300 2:1\n".repeat(6));
    Cli run =
        Cli.run("train", rows, "--loss poisson --l2 1e-9,1e-8 --cv 2 --runtime threads --out", out)
            .exits(0);
    assertThat(
            (List<?>)
                ((Map<?, ?>) Cli.json(out.resolve("result.json")).get("tables")).get("cv.error"))
        .as(run.out())
        .allMatch(error -> ((Number) error).doubleValue() < 0.01);
    Path scored = folder.resolve("scored.txt");
    assertThat(Cli.run("predict", out.resolve("model.txt"), rows, "--out", scored).exits(0).out())
        .containsPattern("R2 +1\\b");
    assertThat(Double.parseDouble(cells(scored, 1).get(0))).isCloseTo(300, within(0.01));
  }
}
