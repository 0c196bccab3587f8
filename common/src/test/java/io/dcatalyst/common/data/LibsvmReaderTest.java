package io.dcatalyst.common.data;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.io.AtomicFiles;
import io.dcatalyst.common.io.TextInput;
import io.dcatalyst.common.testing.Shared;
import io.dcatalyst.common.testing.Spellings;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LibsvmReaderTest {
  private static final String CLEAN = "1 1:0.001 3:100\n-1 0:0.5 2:2 7:0\n2\n";
  private static final List<Row> ROWS =
      List.of(Row.of(1, 1, 0.001, 3, 100), Row.of(-1, 0, 0.5, 2, 2, 7, 0), Row.of(2));

  @TempDir Path folder;
  private List<String> notes = List.of();

  private List<Row> read(String text) {
    return read(text.getBytes(UTF_8));
  }

  private List<Row> read(byte[] bytes) {
    AtomicFiles.write(folder.resolve("data"), bytes);
    return read(folder.resolve("data"));
  }

  private List<Row> read(Path file) {
    List<Row> rows = new ArrayList<>();
    notes = LibsvmReader.read(file, Row.into(rows));
    return rows;
  }

  @Test
  void everySpellingGivesTheSameRows() {
    Spellings.of(CLEAN)
        .forEach(
            (name, bytes) -> {
              assertThat(read(bytes)).as(name).isEqualTo(ROWS);
              assertThat(notes).as(name).isEmpty();
            });
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "+1 1:1e-3 3:1E+2\n-1.0 0:.5 2:+2 7:-0.0\n2.000000",
        "1 qid:3 3:100 1:0.001#tight\n-1 qid:4 7:0 0:0.5 002:2.\n2 qid:4\n",
        "1 1:0.001 3:100\n\uFEFF-1 0:0.5 2:2 7:0\n2\n\032"
      })
  void isLenientWhereTheMeaningIsPlain(String text) {
    assertThat(read(text)).isEqualTo(ROWS);
  }

  @ParameterizedTest
  @ValueSource(strings = {"3 7", "3 7 2", "Survey of 2024: wave 3", "# first\nTitle\n\n3 7"})
  void skipsAPreambleAndSaysSo(String preamble) {
    assertThat(read(preamble + "\n" + CLEAN)).isEqualTo(ROWS);
    assertThat(notes).isNotEmpty().allMatch(note -> note.contains("skipped"));
  }

  @Test
  void warnsOfALoneCountOnTop() {
    assertThat(read("12\n" + CLEAN.repeat(4))).hasSize(13);
    assertThat(notes).singleElement().asString().contains("count");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1 2:1 2:3       | index 2 appears twice
          1 5:1 2:1 5:0   | index 5 appears twice
          1 -2:1          | negative
          1 2.5:1         | not an integer
          1 :1            | not an integer
          1 2:NaN         | not finite
          1 2:-Infinity   | not finite
          NaN 2:1         | not finite
          1 2:1e999       | too large
          1 2:1f          | not a decimal number
          1 2:0x1p3       | not a decimal number
          1f 2:1          | not a decimal number
          cat 2:1         | not a decimal number
          1 2:3:4         | two colons
          1 qid:2:3       | two colons
          1 3:0,5         | decimal comma
          1,2 3:1         | has a comma
          #N/A 2:1        | spreadsheet
          1 2:            | no value
          1 2:1 7         | no colon
          1:2 3:4         | no label
          1,0.5,2         | CSV
          1;0,5;2         | CSV
          1 0.5 2         | table
          1 200000001:1   | limit of 200000000
          1 4294967297:1  | limit of 200000000
          """)
  void namesTheCauseAndTheLine(String row, String cause) {
    assertThatThrownBy(() -> read(row + "\n" + CLEAN))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("data, line 1:", cause);
    assertThatThrownBy(() -> read("# one\r\n1 1:1\r\r\n" + row))
        .hasMessageContainingAll("data, line 4:", cause);
  }

  @Test
  void refusesWholeFilesWithTheCause() {
    assertThatThrownBy(() -> read("")).hasMessageContaining("is empty");
    assertThatThrownBy(() -> read("# nothing\n\n")).hasMessageContaining("no rows");
    assertThatThrownBy(() -> read("y,x\n1,2\n")).hasMessageContainingAll("line 2", "CSV");
    assertThatThrownBy(() -> read("9 7\n" + CLEAN)).hasMessageContaining("9 rows and 3 follow");
    assertThatThrownBy(() -> read("\0\0\10\3\0\0")).hasMessageContaining("binary");
    assertThatThrownBy(() -> read("PK\3\4")).hasMessageContaining("zip");
    assertThatThrownBy(() -> read(folder.resolve("none"))).hasMessageContaining("No such file");
    assertThatThrownBy(() -> read(folder)).hasMessageContaining("no part-* files");
  }

  @Test
  void refusesAnArchiveWhereverItIsCut() {
    for (String kind : Spellings.COMPRESSIONS) {
      byte[] packed = Spellings.compress(kind, CLEAN.getBytes(UTF_8));
      for (int length = 6; length < packed.length; length += 3) {
        byte[] cut = Arrays.copyOf(packed, length);
        assertThatThrownBy(() -> read(cut), "%s cut at %d", kind, length)
            .isInstanceOf(InputException.class)
            .hasMessageContaining("cut off");
      }
    }
  }

  @Test
  void takesTheLongestLineAndIndexButNoMore() {
    String longest = "1 200000000:1" + " ".repeat(LibsvmReader.MAX_LINE_BYTES - 13);

    assertThat(read("0\n" + longest + "\r\n0")).hasSize(3).contains(Row.of(1, 2e8, 1));
    assertThatThrownBy(() -> read("0\n" + longest + "   \n"))
        .hasMessageContainingAll("line 2", "limit of 16 MiB");
  }

  @Test
  void countsLinesWhenReadsEndAnywhere() {
    byte[] text = (CLEAN.replace("\n", "\r\n").repeat(5) + "bad:row").getBytes(UTF_8);
    InputStream trickle =
        new ByteArrayInputStream(text) {
          @Override
          public synchronized int read(byte[] into, int offset, int length) {
            return super.read(into, offset, 1);
          }
        };

    assertThatThrownBy(() -> new LibsvmParser("pipe", trickle, block -> {}).parse(false))
        .hasMessageContaining("line 16:");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a1a",
        "breast-cancer",
        "german.numer",
        "svmguide1",
        "svmguide3",
        "small_test.dat",
        "sample_linear_regression_data.txt",
        "bodyfat_scale"
      })
  @Tag("slow")
  void agreesWithANaiveParserOnPublicData(String name) throws IOException {
    Path file = Shared.dataSet(name);

    assertThat(read(file)).isEqualTo(Row.parseSlowly(Files.readString(file)));
    assertThat(notes).isEmpty();
  }

  @Test
  void keepsBlocksSmall() throws IOException {
    String text = "1 1:1 2:1 3:1 4:1 5:1 6:1 7:1 8:1 9:1 10:1\n".repeat(8000) + "0\n".repeat(9000);
    List<RowBlock> blocks = new ArrayList<>();
    InputStream in = TextInput.decode(new ByteArrayInputStream(text.getBytes(UTF_8)));
    new LibsvmParser("data", in, blocks::add).parse(false);

    assertThat(blocks.stream().mapToInt(RowBlock::rows).sum()).isEqualTo(17_000);
    assertThat(blocks).allMatch(block -> block.rows() <= 4096 && block.values().length < 32_778);
  }
}
