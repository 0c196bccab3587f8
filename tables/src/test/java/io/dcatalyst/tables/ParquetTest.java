package io.dcatalyst.tables;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dcatalyst.common.table.Table;
import io.dcatalyst.common.testing.Shared;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** DuckDB 1.5 wrote the samples in {@code parquet/}, from the values that are expected here. */
class ParquetTest {
  @TempDir Path folder;

  private static Path sample(String name) {
    return Path.of("src/test/resources/parquet", name + ".parquet");
  }

  private static Table apache(String name) {
    return Source.of(Shared.file("data/tables/parquet/" + name)).openTable(null, null);
  }

  @ParameterizedTest
  @ValueSource(strings = {"uncompressed", "snappy", "gzip", "zstd", "brotli", "lz4_raw"})
  void readsEveryTypeUnderEveryCodec(String codec) {
    Contents table = Contents.of(sample(codec));

    assertThat(table.rows())
        .containsExactly(
            "i|x|s|b|d|ts|dec|big|u32|u64|id|clock|ns",
            "1|1.5|'a'|true|2024-02-29|1969-12-31T18:00:00|12.34|1.2345678901234567e+19|4000000000"
                + "|1.8446744073709552e+19|'00112233-4455-6677-8899-aabbccddeeff'|'08:30:00'"
                + "|2000-01-01T06:00:00",
            "-2|_|'Zoë'|false|_|_|-0.01|_|0|0|_|_|_",
            "_|_|_|_|1960-01-01|2024-01-01|_|-1|_|_|_|_|_");
    assertThat(table.notes()).contains("nested: 'list', 'struct'");
  }

  @Test
  void keepsAllDigitsOfAnId() {
    try (Table table = Source.of(sample("zstd")).openTable(null, null)) {
      assertThat(Contents.asWritten(table, List.of("u64", "big")).get(0))
          .containsExactly("18446744073709551615", "12345678901234567890.5");
    }
  }

  @Test
  void readsAcrossRowGroups() {
    List<String> rows = Contents.of(sample("groups")).rows();

    assertThat(rows.subList(1, rows.size()))
        .isEqualTo(
            IntStream.range(0, 4500)
                .mapToObj(
                    i ->
                        i
                            + "|"
                            + (i % 7 == 0 ? "_" : i / 2 + (i % 2 == 0 ? "" : ".5"))
                            + "|'level "
                            + i % 3
                            + "'")
                .toList());
  }

  private void addPart(String sample, String path) throws IOException {
    Files.createDirectories(folder.resolve(path).getParent());
    Files.copy(sample(sample), folder.resolve(path));
  }

  @Test
  void readsAFolderWithItsPartitions() throws IOException {
    addPart("snappy", "site=A%2FB/part-0.snappy.parquet");
    addPart("gzip", "site=__HIVE_DEFAULT_PARTITION__/part-0.gz.parquet");
    addPart("gzip", "_temporary/0/part-1.parquet");
    Files.createFile(folder.resolve("_SUCCESS"));

    try (Table table = Source.of(folder).openTable(null, null)) {
      assertThat(Contents.asWritten(table, List.of("site", "i")))
          .map(row -> String.join(":", row))
          .containsExactly("A/B:1", "A/B:-2", "A/B:", ":1", ":-2", ":");
    }
  }

  @Test
  void refusesAPartThatLacksAColumnOrIsCutOff() throws IOException {
    addPart("snappy", "part-0.parquet");
    addPart("groups", "part-1.parquet");
    assertThatThrownBy(() -> Contents.of(folder))
        .hasMessageContaining("part-1.parquet has no column 'b'");

    Files.write(folder.resolve("part-1.parquet"), new byte[0]);
    assertThatThrownBy(() -> Contents.of(folder)).hasMessageContainingAll("part-1", "cut off");
  }

  @Test
  void readsOnlyTheColumnsInUse() throws IOException {
    byte[] bytes = Files.readAllBytes(sample("uncompressed"));
    Arrays.fill(bytes, 5, 20, (byte) -1);
    Path file = Files.write(folder.resolve("damaged"), bytes);

    assertThatThrownBy(() -> Contents.of(file)).hasMessageContaining("damaged");
    try (Table table = Source.of(file).openTable(null, null)) {
      assertThat(Contents.asWritten(table, List.of("s"))).contains(List.of("Zoë"));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"delta_binary_packed", "delta_encoding_optional_column"})
  @Tag("slow")
  void givesTheValuesThatApacheExpects(String name) {
    try (Table parquet = apache(name + ".parquet");
        Table csv = apache(name + "_expect.csv")) {
      assertThat(Contents.asWritten(parquet, parquet.columns()))
          .hasSizeGreaterThanOrEqualTo(100)
          .isEqualTo(Contents.asWritten(csv, csv.columns()));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "alltypes_dictionary, timestamp_col, 2, 2009-01-01 2009-01-01T00:01:00",
    "alltypes_plain, id, 8, 4 5 6 7 2 3 0 1",
    "alltypes_plain.snappy, date_string_col, 2, 04/01/09 04/01/09",
    "alltypes_tiny_pages, id, 7300, 122 123 124",
    "byte_stream_split.zstd, f64, 300, -1.3065268517353166 1.658130679618188",
    "concatenated_gzip_members, long_col, 513, 1 2 3",
    "datapage_v2.snappy, a, 5, abc abc abc  abc",
    "fixed_length_decimal, value, 24, 1.00 2.00",
    "float16_nonzeros_and_nans, x, 8, ' 1 -2  0 -1 0 2'",
    "hadoop_lz4_compressed, v11, 4, 42 7.7 42.125 7.7",
    "int32_decimal, value, 24, 1.00 2.00",
    "int32_with_null_pages, int32_field, 1000, -654807448",
    "int64_decimal, value, 24, 1.00 2.00",
    "lz4_raw_compressed, c1, 4, abc def abc def",
    "rle_boolean_encoding, datatype_boolean, 68, TRUE FALSE  TRUE",
    "single_nan, mycol, 1, ''"
  })
  @Tag("slow")
  void readsApachesFiles(String name, String column, int rows, String start) {
    try (Table table = apache(name + ".parquet")) {
      int at = table.columns().indexOf(column);
      List<String> cells =
          Contents.asWritten(table, table.columns()).stream().map(row -> row.get(at)).toList();

      assertThat(cells).hasSize(rows);
      assertThat(String.join(" ", cells)).startsWith(start);
    }
  }
}
