package io.dcatalyst.launcher.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.dcatalyst.common.testing.PostgresServer;
import io.dcatalyst.common.testing.Shared;
import io.dcatalyst.launcher.testing.Cli;
import io.dcatalyst.launcher.testing.LaunchedCommand;
import io.dcatalyst.launcher.testing.Sites;
import io.dcatalyst.launcher.testing.Wards;
import java.io.IOException;
import java.nio.CharBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TableCommandsTest {
  @TempDir Path folder;
  private Path out;

  @BeforeEach
  void chooseFolder() {
    out = folder.resolve("out");
  }

  private Cli train(Object... words) {
    List<Object> command = new ArrayList<>(List.of("train --runtime threads --out", out));
    command.addAll(List.of(words));
    return Cli.run(command.toArray());
  }

  private Cli trainOnSites(String options) {
    return train(Stream.concat(Wards.SITES.stream(), Stream.of(options)).toArray());
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  @Test
  void fourSitesInFourFormatsGiveThePooledOptimum() {
    Cli run = trainOnSites(Wards.OPTIONS).exits(0);
    Wards.assertOptimal(out);
    assertThat(run.out()).contains("well against ill", "1 of 24 rows of", "missing dose 1");
    assertThat(run.err()).contains("'only_here' is left out", "'id' is left out");
  }

  @Test
  void aPooledFileIsDealtOutOrSplitByItsSites() {
    train(Wards.POOLED, Wards.OPTIONS, "--ignore site --agents 3 --partition by-label").exits(0);
    Wards.assertOptimal(out);
    Cli run =
        train(Wards.POOLED, Wards.OPTIONS, "--site-column SITE --test", Wards.POOLED).exits(0);
    Wards.assertOptimal(out);
    assertThat(run.out()).contains("1 of 24 rows of SITE c", "75/92");
  }

  @Test
  void compareTakesTables() {
    Cli.run(
            "compare",
            Wards.POOLED,
            Wards.OPTIONS,
            "--ignore site --algorithms auto,dcatalyst-sonata-f --runtime threads --out",
            out)
        .exits(0);
    Wards.assertOptimal(out.resolve("auto"));
    Wards.assertOptimal(out.resolve("dcatalyst-sonata-f"));
  }

  @Test
  void aStoredModelScoresEveryRowInOrder() throws IOException {
    Path rows =
        write(
            "new.csv",
            """
            Ward;smoker;STAGE;dose;id
            east;true;10;1,5;007
            east;true;10;1,5;=A1
            elsewhere;false;1,0;0;c
            east;true;10;;d
            """);
    Cli run =
        Cli.run("predict", Wards.FOLDER.resolve("model-1"), rows, "--keep id --probability")
            .exits(0);
    List<String[]> scored = run.out().lines().map(line -> line.split(",", -1)).toList();
    assertThat(scored)
        .map(cells -> cells[0] + " " + cells[1])
        .containsExactly("id prediction", "007 ill", "'=A1 ill", "c well", "d ");
    assertThat(scored.get(0)[2]).isEqualTo("probability_well");
    assertThat(Double.valueOf(scored.get(3)[2]))
        .isCloseTo(1 / (1 + Math.exp(-0.917807 - 1.312634)), within(1e-6));
    assertThat(run.err()).contains("unseen level in column 'ward'", "no prediction");
  }

  @Test
  void aMissingNumberMayCountAsTheMean() throws IOException {
    String rows = "x,y\n1,2\n3,1\n8,9\n%s,4\n";
    train(write("filled.csv", rows.formatted("4")), "--target y --loss squared").exits(0);
    double filled = Wards.estimates(out).get("x");
    Path holes = write("holes.csv", rows.formatted("."));
    train(holes, "--target y --loss squared --missing mean").exits(0);
    assertThat(Wards.estimates(out).get("x")).isCloseTo(filled, within(1e-9));
    assertThat(
            Double.valueOf(Cli.run("predict", out, holes, "--out -").out().lines().toList().get(4)))
        .isCloseTo(4 * filled, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          1,a,2,no  | --seed 0                   | --target COLUMN; its columns are 'x', 'g', 'w', 'y'
          1,a,2,no  | --target yy                | did you mean 'y'
          <5,a,2,no | --target y                 | line 4: column 'x' holds numbers, but '<5'
          1,a,-2,no | --target y --row-weight w  | line 4: the weight in column 'w' is negative
          1,a,2,no  | --target y --offset g      | --offset needs numbers
          1,a,2,no  | --target y --loss squared  | needs a target of numbers
          """)
  void badInputExitsWithItsCause(String row, String options, String cause) throws IOException {
    Path file = write("t.csv", "x,g,w,y\n1,a,1,yes\n2,b,1,no\n" + row + "\n3,b,1,yes\n");
    assertThat(train(file, options).exits(2).err()).contains(cause);
  }

  @Test
  void aColumnThatIsTextAtOneSiteIsNamedWithItsLine() throws IOException {
    Path numbers = write("a.csv", "x,y\n1,yes\n2,no\n");
    Path text = write("b.csv", "y,x\nyes,low\nno,low\n");
    assertThat(train(numbers, text, "--target y").exits(2).err())
        .contains("b.csv, line 2: column 'x' holds text here, but numbers in");
  }

  @Test
  void anotherSheetIsPointedOut() {
    assertThat(train(Wards.SITES.get(3), "--sheet notes --target outcome").exits(2).err())
        .contains("'remark'", "--sheet chooses among");
  }

  @Test
  void aSeparatingLevelIsNamed() throws IOException {
    Path file = write("t.csv", "g,y\n" + "a,0\na,1\na,1\nrare,1\n".repeat(3));
    assertThat(train(file, "--target y --l2 0").err()).contains("separated", "feature 'g=rare'");
  }

  @Test
  void namesAndLevelsStayText() throws IOException {
    Path file =
        write(
            "t.csv",
            "=1+1,<script>alert(1)</script>,y\n"
                + "1,@x,=yes\n2,<b>,</script>\n4,@x,</script>\n".repeat(3));
    train(file, "--target y --test", file).exits(0);
    assertThat(Wards.estimates(out))
        .containsOnlyKeys("'=1+1", "<script>alert(1)</script>=<b>", "<script>alert(1)</script>=@x");
    assertThat(Cli.read(out.resolve("report.html")))
        .contains("&lt;script&gt;alert(1)")
        .doesNotContain("<script>alert", "=<b>");
    assertThat(Cli.run("predict", out, file, "--keep =1+1 --out -").exits(0).out())
        .startsWith("'=1+1,prediction\n1,'=yes\n");
  }

  @Test
  @Tag("slow")
  void tooManyLevelsAreRefusedUnderASmallHeap() throws Exception {
    Path file =
        write(
            "t.csv",
            IntStream.range(0, 400_000)
                .mapToObj(i -> "level " + i / 4 + "," + i % 2)
                .collect(joining("\n", "g,y\n", "\n")));
    try (LaunchedCommand command =
        new LaunchedCommand(
            folder,
            "export JDK_JAVA_OPTIONS=-Xmx64m",
            "train",
            file,
            "--target y --runtime threads --out",
            out)) {
      assertThat(command.end().exits(2).err()).contains("'g' has too many levels", "50000");
    }
  }

  @Test
  @Tag("slow")
  void sitesKeepTheirOwnTablesAndTheirIds() throws IOException {
    try (Sites sites = new Sites(folder, 4)) {
      own(sites, Wards.SITES);
      Cli run = Cli.run("train --cluster", sites.file(), Wards.OPTIONS, "--out", out).exits(0);
      Wards.assertOptimal(out);
      assertThat(run.err()).doesNotContain("Ward list");
      try (Stream<Path> files = Files.walk(folder)) {
        assertThat(
                files
                    .filter(file -> Files.isRegularFile(file) && !file.toString().endsWith(".svm"))
                    .map(Cli::read))
            .noneMatch(text -> text.contains("secret-"));
      }
    }
  }

  private static void own(Sites sites, List<Path> files) throws IOException {
    for (int id = 0; id < files.size(); id++) {
      Files.copy(files.get(id), sites.data(id), StandardCopyOption.REPLACE_EXISTING);
    }
  }

  /** The optimum and the counts are scikit-learn 1.2's. */
  @Test
  @Tag("slow")
  void theBankEqualsScikitLearn() throws IOException {
    Path bank = Shared.file("data/tables/bank.csv");
    assertThat(train(bank, "--target y").exits(0).out()).contains("poutcome=success");
    Wards.assertObjective(out, 0.24226940570878577);
    assertThat(Wards.estimates(out)).hasSize(51);
    assertThat(Wards.estimates(out).get("month=jul")).isCloseTo(-0.850866, within(1e-3));
    assertThat(Cli.read(out.resolve("report.html"))).contains("poutcome=success");

    List<String> shuffled = new ArrayList<>();
    for (String line : Files.readAllLines(bank)) {
      List<String> cells = Arrays.asList(line.split(";", -1)).subList(0, 16);
      Collections.shuffle(cells, new Random(1));
      shuffled.add(String.join(",", cells));
    }
    String scored =
        Cli.run("predict", out, Files.write(folder.resolve("new.csv"), shuffled)).exits(0).out();
    assertThat(scored).isEqualTo(Cli.run("predict", out, bank, "--out -").out());
    assertThat(scored.lines().filter("yes"::equals)).hasSize(257);
    assertThat(scored.lines().filter("no"::equals)).hasSize(4521 - 257);
  }

  /** The optimum is scikit-learn 1.2's, on the pooled rows. */
  @Test
  @Tag("slow")
  void fourHospitalsGiveThePooledOptimum() throws IOException {
    double optimum = 0.9492654298688838;
    String options = "--target num --ignore ca,thal,slope --categorical cp";
    List<Path> files =
        Stream.of("cleveland", "hungarian", "switzerland", "va")
            .map(name -> Shared.file("data/tables/heart/" + name + ".csv"))
            .toList();
    Cli.run(Stream.concat(Stream.of("train", options, "--out", out), files.stream()).toArray())
        .exits(0);
    Wards.assertObjective(out, optimum);
    try (Sites sites = new Sites(folder, 4)) {
      own(sites, files);
      Path other = folder.resolve("cluster");
      Cli.run("train --cluster", sites.file(), options, "--out", other).exits(0);
      Wards.assertObjective(other, optimum);
    }
  }

  @Test
  @Tag("slow")
  void aDatabaseIsASiteAndItsPasswordGoesNowhere(@TempDir Path home) throws Exception {
    String rows =
        Files.readAllLines(Wards.POOLED).stream()
            .filter(line -> line.startsWith("d,"))
            .map(line -> "('" + line.replace(",", "','") + "')")
            .collect(joining(","));
    String query =
        "select id, nullif(dose, '')::numeric as dose, stage::int, ward, smoker::bool, outcome from (values "
            + rows.replace("'Süd'", "U&'S\\00fcd'")
            + ") as t(site, id, dose, stage, ward, smoker, outcome)";
    PostgresServer server = new PostgresServer(home);
    try (LaunchedCommand command =
        new LaunchedCommand(
            folder,
            "export PGPASSWORD=" + PostgresServer.PASSWORD,
            "train",
            Wards.SITES.get(0),
            Wards.SITES.get(1),
            Wards.SITES.get(2),
            server.url(),
            "--query",
            CharBuffer.wrap(query),
            Wards.OPTIONS,
            "--runtime threads --out",
            out)) {
      Cli run = command.end().exits(0);
      Wards.assertOptimal(out);
      try (Stream<Path> files = Files.walk(out)) {
        assertThat(
                Stream.concat(
                    files.filter(Files::isRegularFile).map(Cli::read),
                    Stream.of(run.out(), run.err())))
            .noneMatch(text -> text.contains(PostgresServer.PASSWORD));
      }
    } finally {
      server.stop();
    }
  }
}
