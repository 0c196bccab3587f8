package io.dcatalyst.engine.table;

import static io.dcatalyst.engine.table.TableRuns.spec;
import static io.dcatalyst.engine.table.TableRuns.table;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.ImmutableMap;
import io.dcatalyst.common.encoding.Levels;
import io.dcatalyst.common.frame.DataFrame;
import io.dcatalyst.common.frame.SiteCounts;
import io.dcatalyst.common.io.PackedText;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.engine.collective.Collectives;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The contract's rules on columns, kinds and levels. */
class AgreementTest {
  private final List<String> notes = new ArrayList<>();

  /** All that the agents have told each other. */
  private String disclosed = "";

  private OneHotAgreement.Encoded agree(TrainingSpec spec, List<? extends Map<String, ?>> sites) {
    List<DataFrame> frames = TableRuns.frames(spec, sites);
    List<OneHotAgreement.Encoded> all =
        TableRuns.run(
            frames.size(),
            host -> {
              int id = host.network().id();
              Collectives collectives = Collectives.over(host.network(), host.memory());
              OneHotAgreement.Encoded encoded =
                  OneHotAgreement.run(
                      spec,
                      true,
                      frames.get(id),
                      collectives,
                      host.memory(),
                      id == 0 ? notes::add : note -> {});
              assertThat(collectives.rounds()).isLessThanOrEqualTo(2);
              if (id == 0) {
                Map<String, double[]> saved = host.memory().contents();
                disclosed =
                    PackedText.unpack(saved.get("schema/records"))
                        + PackedText.unpack(saved.get("census/records"));
              }
              return encoded;
            });
    assertThat(all).map(OneHotAgreement.Encoded::encoding).containsOnly(all.get(0).encoding());
    return all.get(0);
  }

  private List<String> features(TrainingSpec spec, List<? extends Map<String, ?>> sites) {
    return agree(spec, sites).encoding().features();
  }

  /** A target, a number, and a column c. */
  private static Map<String, ?> with(int rows, IntFunction<Object> cell) {
    return ImmutableMap.of(
        "y", IntStream.range(0, rows).map(j -> j % 2).toArray(),
        "x", IntStream.range(0, rows).toArray(),
        "c", IntStream.range(0, rows).mapToObj(cell).toList());
  }

  @Test
  void columnsMatchByNameAndLevelsAreTheUnionOverTheRowsInUse() {
    OneHotAgreement.Encoded encoded =
        agree(
            spec("categorical", "CODE"),
            List.of(
                table("y,Job,code,only", "no,b,10,1", "yes,b,1.0,1", "yes,B,1,1", ",dropped,7,1"),
                table(
                    " CODE ,Y,job",
                    "2,no,b",
                    "1,no,\uD83D\uDE00",
                    "2,no,\uFF21",
                    "2,no,b",
                    "NA,yes,?"),
                table("job,code,y")));
    assertThat(encoded.encoding().features())
        .containsExactly(
            "Job=B", "Job=b", "Job=\uFF21", "Job=\uD83D\uDE00", "code=1", "code=2", "code=10");
    assertThat(encoded.encoding().outcome().levels().names()).containsExactly("no", "yes");
    assertThat(encoded.census().sites())
        .containsExactly(
            new SiteCounts("site-0", 3, 1, Map.of("y", 1L)),
            new SiteCounts("site-1", 4, 1, Map.of("Job", 1L, "code", 1L)),
            new SiteCounts("site-2", 0, 0, Map.of()));
    assertThat(notes)
        .anyMatch(note -> note.contains("'only' is left out"))
        .anyMatch(note -> note.contains("only in case"));
    assertThat(disclosed).doesNotContain("\"dropped\"");
  }

  @Test
  void aFullStopIsMissingAmongNumbersAndALevelAmongTexts() {
    OneHotAgreement.Encoded encoded =
        agree(spec(), List.of(table("y,n,t", "0,1,.", "1,2,a", "1,.,a"), table("y,n,t", "0,.,.")));
    assertThat(encoded.encoding().features()).containsExactly("n", "t=.", "t=a");
    assertThat(encoded.census().sites()).map(SiteCounts::used).containsExactly(2L, 0L);
  }

  @Test
  void truthValuesMatchInAnySpelling() {
    assertThat(
            features(spec(), List.of(with(4, j -> true), with(4, j -> j < 2 ? "false" : "True"))))
        .containsExactly("x", "c=false", "c=TRUE");
  }

  @Test
  void numbersBesideTextAreRefusedWithTheirPlace() {
    assertThatThrownBy(
            () -> features(spec(), List.of(with(9, j -> j), with(9, j -> j == 6 ? "<5" : j))))
        .hasMessageContainingAll("site-1, row 7", "'c'", "'<5'");
    assertThatThrownBy(
            () -> features(spec(), List.of(with(90, j -> j == 0 ? "" : "low"), with(2, j -> j))))
        .hasMessageContainingAll("site-0, row 2", "'c' holds text here, but numbers in site-1");
    assertThatThrownBy(
            () -> features(spec(), List.of(with(3000, j -> j % 3 == 0 ? j / 7.0 : "<5"))))
        .hasMessageContainingAll("site-0, row 2", "'<5'");
    assertThat(
            features(
                spec("categorical", "c"),
                List.of(with(9, j -> j % 2), with(9, j -> j == 6 ? "3+" : 2))))
        .containsExactly("x", "c=0", "c=1", "c=2", "c=3+");
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 40, 2 * Levels.MOST})
  void idsStayAtTheirSiteWhateverTheJobAsks(int rows) {
    List<Map<String, ?>> sites =
        List.of(with(rows, j -> "secret" + j), with(rows, j -> "secret" + (rows + j)));
    for (TrainingSpec spec :
        List.of(
            spec(), spec("features", "x,c", "categorical", "c"), spec("cv", 2, "cv-group", "c"))) {
      assertThat(features(spec, sites)).containsExactly("x");
      assertThat(disclosed).doesNotContain("secret");
    }
    assertThat(notes).hasSize(2).allMatch(note -> note.contains("'c' is left out"));
    assertThatThrownBy(() -> features(spec("target", "c"), sites))
        .hasMessageContaining("nearly every row")
        .hasMessageNotContaining("secret");
  }

  @Test
  void tooManyLevelsAreRefused() {
    int levels = Levels.MOST + 1;
    assertThatThrownBy(() -> features(spec(), List.of(with(2 * levels, j -> "v" + j % levels))))
        .hasMessageContaining("limit is " + Levels.MOST);
    assertThatThrownBy(() -> features(spec("categorical", "c"), List.of(with(levels, j -> j))))
        .hasMessageContaining("limit is " + Levels.MOST);
  }

  @Test
  void aDateIsUsedOnlyIfAskedFor() {
    List<Map<String, ?>> dates =
        List.of(with(2, j -> "1970-01-1" + j), with(2, j -> LocalDate.ofEpochDay(3 + j)));
    assertThat(features(spec(), dates)).containsExactly("x");
    assertThat(notes).singleElement().asString().contains("'c' is left out: a date");
    assertThat(agree(spec("features", "c", "missing", "mean"), dates).encoding().means())
        .containsExactly((9 + 10 + 3 + 4) / 4.0);
    List<Map<String, ?>> ambiguous = List.of(with(3, j -> "01/0" + (j + 2) + "/2024"));
    assertThat(features(spec(), ambiguous)).containsExactly("x");
    assertThatThrownBy(() -> features(spec("features", "c"), ambiguous))
        .hasMessageContaining("ambiguous");
  }

  @Test
  void theMeanIsOverAllSitesWeightedRows() {
    OneHotAgreement.Encoded encoded =
        agree(
            spec("missing", "mean", "row-weight", "w"),
            List.of(table("y,x,w", "0,1,3", "1,,5"), table("y,x,w", "1,5,1", ",100,1")));
    assertThat(encoded.encoding().means()).containsExactly(2.0);
    assertThat(encoded.census().sites()).map(SiteCounts::used).containsExactly(2L, 1L);
  }

  @Test
  void mistakesInNamesAreToldWithTheNearest() {
    List<Map<String, List<String>>> sites = List.of(table("y,weight", "0,1", "1,2"));
    for (String option : List.of("target", "features", "ignore", "categorical", "offset")) {
      assertThatThrownBy(() -> features(spec(option, "wieght"), sites))
          .hasMessageContaining("did you mean 'weight'");
    }
  }

  @Test
  void dataWithNoCompleteRowNamesTheWorstColumn() {
    assertThatThrownBy(() -> features(spec(), List.of(table("y,a,b", "0,,1", "1,,2", "1,3,"))))
        .hasMessageContaining("2 lack 'a'");
  }
}
