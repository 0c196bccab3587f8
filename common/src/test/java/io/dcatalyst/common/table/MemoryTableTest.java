package io.dcatalyst.common.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.ImmutableMap;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MemoryTableTest {
  @Test
  void typesEachCell() {
    List<Object> values =
        Arrays.asList(
            1, 2.5f, " 3 ", null, Double.NaN, "NA", true, LocalDate.of(1970, 1, 3), ".", "x");
    List<String> cells = new ArrayList<>();

    new MemoryTable("t", Map.of("a", values))
        .read(
            List.of("A"),
            List.of(),
            batch -> {
              for (int row = 0; row < batch.rows(); row++) {
                cells.add(batch.values(0).kind(row) + " " + batch.values(0).number(row));
              }
            });

    assertThat(String.join(", ", cells))
        .isEqualTo(
            "NUMBER 1.0, NUMBER 2.5, NUMBER 3.0, MISSING NaN, MISSING NaN, MISSING NaN,"
                + " BOOLEAN 1.0, DATE 2.0, DOT NaN, TEXT NaN");
  }

  @Test
  void startsADictionaryWithEachBatch() {
    String[] ids = IntStream.range(0, 10_000).mapToObj(i -> "id" + i).toArray(String[]::new);
    List<String> read = new ArrayList<>();

    new MemoryTable("t", Map.of("id", ids))
        .read(
            List.of("id"),
            List.of(),
            batch -> {
              Cells cells = batch.values(0);
              assertThat(cells.dictionary()).hasSize(batch.rows()).hasSizeLessThan(ids.length);
              for (int row = 0; row < batch.rows(); row++) {
                read.add(cells.dictionary().get(cells.code(row)));
              }
            });

    assertThat(read).isEqualTo(List.of(ids));
  }

  @Test
  void refusesColumnsOfDifferentLengths() {
    assertThatThrownBy(
            () -> new MemoryTable("t", ImmutableMap.of("a", new int[2], "b", new double[3])))
        .hasMessage("t: column 'b' has 3 rows, and the first has 2");
  }
}
