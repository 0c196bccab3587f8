package io.dcatalyst.tables;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.table.Table;
import io.dcatalyst.tables.Workbooks.Xml;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Pipes tables into a JVM with a heap of 64 MB. */
@Tag("slow")
class CappedHeapTest {
  @TempDir Path folder;

  /** What that JVM runs. */
  public static final class Counter {
    private Counter() {}

    public static void main(String[] args) {
      long[] rows = {0};
      try {
        Source source = Source.of("-");
        if (source.isTable()) {
          try (Table table = source.openTable(null, null)) {
            table.read(table.columns(), List.of(), batch -> rows[0] += batch.rows());
          }
        } else {
          source.readLibsvm(block -> rows[0] += block.rows(), false);
        }
        System.out.println(rows[0] + " rows");
      } catch (InputException e) {
        System.out.println(e.getMessage());
      }
    }
  }

  private String count(String option, int pieces, IntFunction<byte[]> piece) throws Exception {
    Path output = folder.resolve("output");
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx64m",
                "-XX:+UseSerialGC",
                option,
                "-cp",
                System.getProperty("java.class.path"),
                Counter.class.getName())
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
    try {
      try (OutputStream in = new BufferedOutputStream(process.getOutputStream())) {
        for (int i = 0; i < pieces; i++) {
          in.write(piece.apply(i));
        }
      } catch (IOException stoppedReading) {
        // Its output says why.
      }
      assertThat(process.waitFor(3, TimeUnit.MINUTES)).isTrue();
    } finally {
      process.destroyForcibly();
    }
    return Files.readString(output);
  }

  private String count(Path file) throws Exception {
    byte[] bytes = Files.readAllBytes(file);
    Path temporary = Files.createDirectory(folder.resolve("temporary"));
    String output = count("-Djava.io.tmpdir=" + temporary, 1, i -> bytes);
    assertThat(temporary).isEmptyDirectory();
    return output;
  }

  @Test
  void readsMoreIdsThanTheHeapHolds() throws Exception {
    String id = "patient-".repeat(12);

    assertThat(
            count("-ea", 1_000_001, i -> (i == 0 ? "id,x\n" : id + i + ",1.5\n").getBytes(UTF_8)))
        .contains("1000000 rows");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a,b~1,"   | text~ | line 2: the quote that opens cell 2 is not closed within the limit
          a,b~1,    | text  | the limit of 16 MiB
          a,        | b,    | the limit of 16 MiB

          """)
  void refusesWhatNeverEnds(String start, String repeated, String message) throws Exception {
    byte[] head = start.replace('~', '\n').getBytes(UTF_8);
    byte[] more = repeated.replace('~', '\n').repeat(1000).getBytes(UTF_8);

    assertThat(count("-ea", 1_000_000, i -> i == 0 ? head : more)).contains(message);
  }

  @ParameterizedTest
  @CsvSource({
    "text, a cell is longer than the limit of 1 MiB",
    "'1,', more columns than the limit of 50000"
  })
  void refusesALongCellAndAWideRow(String repeated, String message) throws Exception {
    byte[] text = ("a,b\n1,2\n1," + repeated.repeat(1 << 20) + "\n").getBytes(UTF_8);
    assertThat(count("-ea", 1, i -> text)).contains("line 3", message);
  }

  @Test
  void readsAsManyColumnsAsTheLimitAllows() throws Exception {
    StringBuilder header = new StringBuilder("y");
    for (int column = 1; column < 50_000; column++) {
      header.append(",gene").append(column);
    }
    String row = "\n1" + ",0.25".repeat(49_999);

    assertThat(count("-ea", 31, i -> (i == 0 ? header.toString() : row).getBytes(UTF_8)))
        .contains("30 rows");
  }

  @ParameterizedTest
  @CsvSource({
    "<s><si><t>, text, </t></si></s>, a cell is longer than the limit",
    "<s>, <si><t>text</t></si>, </s>, a third of the heap",
    "<s><!--, text, --></s>, limit of 4 MiB",
    "<s>, <s>, </s>, not as a spreadsheet writes it"
  })
  void refusesAWorkbookThatUnpacksToTooMuch(String start, String middle, String end, String message)
      throws Exception {
    Xml strings = new Xml(start, middle.repeat(10_000), 10_000 / middle.length(), end);

    assertThat(count(Workbooks.write(folder.resolve("t"), new Xml("<w/>"), strings)))
        .contains(message);
  }

  @Test
  void readsParquetFromAPipe() throws Exception {
    assertThat(count(Path.of("src/test/resources/parquet/groups.parquet"))).contains("4500 rows");
  }

  @Test
  void loadsNoReaderForLibsvm() throws Exception {
    assertThat(count("-verbose:class", 10_000, i -> "1 1:0.5\n".getBytes(UTF_8)))
        .contains("10000 rows", Source.class.getName())
        .doesNotContain("org.apache.parquet", "airlift", "postgresql", "chardet", "CsvCursor");
  }
}
