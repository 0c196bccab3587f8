package io.dcatalyst.common.frame;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.dcatalyst.common.io.Json;
import io.dcatalyst.common.io.PackedText;
import io.dcatalyst.common.table.MemoryTable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DataFrameTest {
  private static final ColumnChoice ALL =
      new ColumnChoice(List.of(), List.of(), true, List.of(), Optional.empty());

  @Test
  void everyNumberComesBackWhateverItsPageIsStoredAs() {
    Random random = new Random(1);
    double[] edges = {
      0, -127, 127, -128, 128, -32767, 32767, -32768, 32768, 0.5, 0.1, 1e300, 16777217
    };
    for (int kinds = 1; kinds <= edges.length; kinds++) {
      double[] values = new double[random.nextInt(5000)];
      double gaps = Math.pow(random.nextDouble(), 0.1 * (kinds % 3) * kinds);
      for (int row = 0; row < values.length; row++) {
        values[row] =
            row > 0 && random.nextDouble() < 0.999 * gaps
                ? Double.NaN
                : edges[random.nextInt(kinds)];
      }
      Column column =
          DataFrame.of(new MemoryTable("t", Map.of("v", values)), ALL)
              .column("V", ColumnKind.NUMBER);
      assertThat(IntStream.range(0, values.length).mapToDouble(column::number).toArray())
          .isEqualTo(values);
    }
  }

  @Test
  void aLegendSurvivesItsJourneyAndHoldsNoId() {
    Map<String, List<String>> columns = new TreeMap<>();
    columns.put("id", IntStream.range(0, 30).mapToObj(j -> "secret " + j).toList());
    columns.put(
        "level", IntStream.range(0, 30).mapToObj(j -> j % 2 == 0 ? "\"a\nb\"" : "ü").toList());
    columns.put("stray", IntStream.range(0, 30).mapToObj(j -> j == 3 ? "hidden" : "1").toList());
    Legend legend = new TableScan(new MemoryTable("t", columns), ALL).read(block -> {});
    assertThat(Legend.decode(PackedText.unpack(PackedText.pack(legend.encode()))))
        .isEqualTo(legend);
    assertThat(legend.encode()).doesNotContain("secret");
    assertThat(Json.compact(legend.ownedBy(1).profile().asJson())).doesNotContain("hidden");
  }

  @Test
  void forgottenTextsAreStillCounted() {
    for (int distinct : new int[] {5_000, 300_000}) {
      TextDictionary dictionary = new TextDictionary();
      dictionary.forget();
      IntStream.range(0, 2 * distinct).forEach(j -> dictionary.code("id-" + j % distinct));
      assertThat((double) dictionary.distinct()).isCloseTo(distinct, within(0.04 * distinct));
    }
  }
}
