package io.dcatalyst.launcher.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.dcatalyst.common.io.AtomicFiles;
import io.dcatalyst.common.testing.Spellings;
import io.dcatalyst.launcher.testing.Certified;
import io.dcatalyst.launcher.testing.Cli;
import io.dcatalyst.launcher.testing.Sites;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Sites' own files get the care that a launcher's file gets, and stay where they are. */
@Timeout(240)
class OwnDataTest {
  private static final String NARROW = "1 1:0.5 2:1\n1 1:0.001\n";
  private static final String MIXED = "-1 1:-1 3:2\n1 2:100\n-1\n";
  private static final String WIDE = "-1 2:-0.25 7:1\n";

  @TempDir static Path folder;
  private static Sites sites;

  @BeforeAll
  static void startAgents() {
    sites = new Sites(folder, 3);
  }

  @AfterAll
  static void stopAgents() {
    sites.close();
  }

  private static Cli train(String... files) {
    for (int id = 0; id < files.length; id++) {
      AtomicFiles.writeString(sites.data(id), files[id]);
    }
    return Cli.run("train --cluster", sites.file(), "--out", folder.resolve("out"));
  }

  private static String model() {
    return Cli.read(folder.resolve("out/model.txt"));
  }

  private static String cleanModel() {
    train(NARROW, MIXED, WIDE).exits(0);
    return model();
  }

  @Test
  @Tag("slow")
  void sitesOfDifferentSizesAndClassesReachTheReferenceOptimum() {
    Certified.splitUnevenly(List.of(sites.data(0), sites.data(1), sites.data(2)));
    train().exits(0);
    Certified.assertOptimal(folder.resolve("out"), "heart_scale");
    assertThat(Cli.ofAgents(folder.resolve("out"), "rows"))
        .map(rows -> ((Number) rows).intValue())
        .containsExactly(30, 90, 150);
    assertThat(folder.resolve("state-0/shard")).doesNotExist();
  }

  @Test
  void everyWayOfSavingAFileGivesTheSameModel() {
    String clean = cleanModel();
    assertThat(clean).contains("nr_feature 7");
    List<String> texts = List.of(NARROW, MIXED, WIDE);
    List<String> names = new ArrayList<>(Spellings.of(WIDE).keySet());
    for (int next = 0; next < names.size(); next += texts.size()) {
      for (int id = 0; id < texts.size(); id++) {
        AtomicFiles.write(
            sites.data(id), Spellings.of(texts.get(id)).get(names.get((next + id) % names.size())));
      }
      train().exits(0);
      assertThat(model()).as("from %s on", names.get(next)).isEqualTo(clean);
    }
  }

  @Test
  void soDoesEveryWayOfTypingIt() {
    String clean = cleanModel();
    Cli result =
        train(
            "+1 qid:3 2:+1 1:.5\n1.000000 1:1e-3 2:0\n",
            "Patients of ward 'B'\n" + MIXED.replace("100", "1E+2"),
            "1 7\n" + WIDE);
    assertThat(result.exits(0).err())
        .contains("Agent 1", "as a title", "Agent 2", "counts")
        .doesNotContain("ward", "B'");
    assertThat(model()).isEqualTo(clean);
    assertThat(Cli.read(folder.resolve("out/result.json"))).doesNotContain("Patients");
  }

  @Test
  void anIndexZeroAtOneSiteMakesAllZeroBased() {
    assertThat(train(NARROW, MIXED, "-1 0:1 7:1\n").exits(0).err()).contains("zero-based");
    assertThat(model()).contains("nr_feature 8");
  }

  @Test
  void sitesMayHaveNoRowsOrLackClassesButTheWholeMayNot() {
    assertThat(train(NARROW, "", WIDE).exits(0).err()).contains("Agent 1", "no rows");
    train("2 1:1\n", "4 2:1\n2 1:2\n", "7 3:1\n").exits(0);
    assertThat(model()).contains("label 2 4 7");
    assertThat(train("", "# none\n", "").exits(2).err()).contains("no rows");
    assertThat(train(NARROW, NARROW, "").exits(2).err()).contains("only one class");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          1 1:31337 1:31337       | twice
          1 -2:31337              | negative
          1 2.5:31337             | not an integer
          1 31337:NaN             | not finite
          1 1:31337f              | not a decimal number
          1 1:2:31337             | two colons
          1 3:31337,5             | decimal comma
          31337,2 1:1             | has a comma
          1,O'Neil,31337          | CSV
          1 3133700000:1          | over the limit of 200000000
          """)
  void aBadRowIsNamedByAgentFileAndLineAndIsShownOnlyAtItsSite(String row, String cause) {
    String message = train(NARROW, MIXED + row + "\n", WIDE).exits(2).err();
    assertThat(message).contains("agent 1", "site-1.svm, line 4", cause);
    assertThat(message.replace(folder.toString(), "")).doesNotContain("31337", "Neil");
    assertThat(sites.log()).contains("site-1.svm, line 4");
  }

  @Test
  void aCutOffArchiveIsRefusedAndTheEarlierModelStays() {
    String clean = cleanModel();
    byte[] packed = Spellings.compress("gz", MIXED.getBytes(UTF_8));
    AtomicFiles.write(sites.data(1), Arrays.copyOf(packed, packed.length - 10));
    assertThat(train().exits(2).err()).contains("agent 1", "site-1.svm");
    assertThat(model()).isEqualTo(clean);
  }
}
