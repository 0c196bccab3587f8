package io.dcatalyst.launcher.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.dcatalyst.common.testing.Shared;
import io.dcatalyst.common.testing.TestData;
import io.dcatalyst.engine.catalog.Algorithms;
import io.dcatalyst.launcher.report.Browser;
import io.dcatalyst.launcher.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code algorithms}, {@code compare} and {@code experiment}. */
class ResearchCommandsTest {
  private static final List<String> EXPERIMENTS =
      List.of(
          "elastic-net",
          "similarity",
          "l1-logistic",
          "finite-sum",
          "ridge",
          "l2-logistic",
          "huber");

  @TempDir private Path out;

  @Test
  void theListingAndTheManualHaveEveryMethod() {
    String listing = Cli.run("algorithms").exits(0).out();
    String manual = Cli.read(Shared.root().resolve("docs/algorithms.md"));

    assertThat(Algorithms.all())
        .allSatisfy(
            method -> {
              assertThat(listing).contains("\n" + method.name() + " ");
              assertThat(manual).contains("`" + method.name().replace("dcatalyst-", "") + "`");
              method.parameters().forEach(name -> assertThat(manual).contains("`" + name + "`"));
            });
    assertThat(Cli.run("algorithms mudag").exits(0).out())
        .containsPattern("mudag +no +no +yes")
        .contains("--set takes: L, gossip_rounds, outer_iterations, step");
    assertThat(Cli.run("algorithms mudagg").exits(2).err()).contains("mudagg is unknown");
  }

  @Test
  @Tag("slow")
  void aComparisonGivesEachMethodItsOwnParametersAndReportsOneThatDiverges() {
    Cli run =
        Cli.run(
                "compare",
                TestData.file("housing_scale"),
                "--algorithms auto,sonata-f,mudag --loss squared --l2 0.1 --set step=9",
                "--runtime threads --out",
                out)
            .exits(0);

    assertThat(run.out())
        .containsPattern("auto +converged")
        .containsPattern("sonata-f +converged")
        .containsPattern("mudag +diverged");
    assertThat(Cli.read(out.resolve("mudag/model.txt"))).doesNotContainIgnoringCase("nan");
    Object rounds = Cli.json(out.resolve("sonata-f/result.json")).get("rounds");
    assertThat(Cli.read(out.resolve("compare.csv"))).contains("\nsonata-f," + rounds + ",");
    try (Browser browser = new Browser()) {
      browser.open(out.resolve("compare.html"), 1200);
      assertThat(browser.inkByPlot()).hasSize(2).allMatch(ink -> ink > 100);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--algorithms auto,mudag --l1 0.1 | mudag needs a smooth objective",
        "--algorithms auto,mudagg | mudagg is unknown",
        "--algorithms auto,mudag --set batch=2 | none of these methods takes it",
        "--algorithms auto --algorithm mudag | name the methods in --algorithms",
        "--algorithms auto --cv 3 | --cv"
      })
  void aComparisonIsRefusedBeforeAnyMethodRuns(String options, String cause) {
    Cli run = Cli.run("compare", TestData.file("two-classes"), options, "--out", out);

    assertThat(run.exits(2).err()).contains(cause);
    assertThat(out).isEmptyDirectory();
  }

  @Test
  @Tag("slow")
  void allExperimentsRunQuicklyAndCanBeRedrawnWithoutTheData() throws IOException {
    Cli.run("experiment all --quick --mnist", Shared.file("data/mnist"), "--out", out).exits(0);

    try (Browser browser = new Browser()) {
      for (String name : EXPERIMENTS) {
        browser.open(out.resolve(name + ".html"), 1200);
        assertThat(browser.inkByPlot()).as(name).hasSizeGreaterThan(1).allMatch(ink -> ink > 100);
        assertThat(Cli.read(out.resolve(name + ".csv")).contains(",auto,"))
            .as("auto in " + name)
            .isEqualTo(!name.equals("huber"));
      }
    }
    Path page = out.resolve("similarity.html");
    String drawn = Cli.read(page);
    Files.delete(page);
    Path absent = out.resolve("absent");
    Cli.run("experiment all --quick --resume --mnist", absent, "--out", out).exits(0);
    assertThat(Cli.read(page)).isEqualTo(drawn);

    // Another seed is another graph, so nothing may be taken over.
    Cli other = Cli.run("experiment huber --quick --resume --seed 1 --mnist", absent, "--out", out);
    assertThat(other.exits(2).err()).contains("cannot read " + absent);
  }

  @Test
  void anUnknownExperimentListsTheKnownOnes() {
    Cli run = Cli.run("experiment lasso --mnist", out, "--out", out);

    assertThat(run.exits(2).err()).contains(EXPERIMENTS);
  }
}
