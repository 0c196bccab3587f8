package io.dcatalyst.common.data;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dcatalyst.common.io.AtomicFiles;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Data as other programs write it: in padded columns, and in parts. */
class LibsvmInputsTest {
  @TempDir Path folder;
  private final List<Row> rows = new ArrayList<>();

  private Path write(String name, String text) {
    AtomicFiles.writeString(folder.resolve(name), text);
    return folder.resolve(name);
  }

  private void writePacked(String name, String text) throws IOException {
    OutputStream file = Files.newOutputStream(folder.resolve(name));
    try (OutputStream out =
        name.endsWith(".gz") ? new GZIPOutputStream(file) : new DeflaterOutputStream(file)) {
      out.write(text.getBytes(UTF_8));
    }
  }

  private List<String> read(Path path) {
    return LibsvmReader.read(path, Row.into(rows));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0   3:1.00   7: .50  9: -.25",
        " 0 3:\t1 7:   +5e-1 9: -0.25 \r\n",
        "0 qid: 12 3: 1 7: .5 9:-.25 # padded",
        "0 qid: 3:1 7:.5 9:-.25"
      })
  void blanksMayPadAValue(String line) {
    assertThat(read(write("rows", line))).isEmpty();
    assertThat(rows).isEqualTo(Row.parseSlowly("0 3:1 7:0.5 9:-0.25"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"1 7: 9:1", "1 7: 9: 1", "1 7: \n1 2:1", "1 7: # 1", "1 7: x", "1 7 :1"})
  void butAMissingValueIsAnError(String line) {
    assertThatThrownBy(() -> read(write("rows", line))).hasMessageContainingAll("line 1", "'7");
  }

  @Test
  void partsAreReadInOrderAndNothingElseIs() throws IOException {
    write("_SUCCESS", "");
    write(".part-0.crc", "crc\0\0");
    write("part-0.crc", "crc\0\0");
    write("part-0", "0 1:1");
    write("part-1", "");
    writePacked("part-2-5f3a-c000.libsvm.gz", "2 1:1\n");
    writePacked("part-3.gz", "");
    writePacked("part-10.deflate", "10 1:1\n");
    write("year=2020/part-0", "11 1:1\n");

    assertThat(read(folder)).isEmpty();
    assertThat(rows).isEqualTo(Row.parseSlowly("0 1:1\n2 1:1\n10 1:1\n11 1:1"));
  }

  @Test
  void strangersAndAnUnfinishedJobAreMentioned() {
    write("part-0", "0 1:1");
    write("more.svm", "1 1:1");
    write("_temporary/part-1", "1 1:1");
    assertThat(String.join("\n", read(folder))).contains("no _SUCCESS", "not 'more.svm'");
    assertThat(rows).hasSize(1);
  }

  @Test
  void errorsNameThePartAndItsOwnLine() {
    assertThatThrownBy(() -> read(folder)).hasMessageContaining("holds no part-* files");
    write("part-00000", "");
    assertThatThrownBy(() -> read(folder)).hasMessage(folder + " is empty: it has no rows");
    assertThat(LibsvmReader.readShard(folder, Row.into(rows))).hasSize(1);
    write("part-00000", "1 1:1\n1 1:1\n1 1:1\n");
    Path bad = write("part-00001", "1 1:1\n1 1:x\n");
    assertThatThrownBy(() -> read(folder)).hasMessageStartingWith(bad + ", line 2: ");
    Path framed = write("part-00002.snappy", "");
    assertThatThrownBy(() -> read(folder)).hasMessageContainingAll(framed.toString(), "gzip");
  }
}
