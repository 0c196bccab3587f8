package io.dcatalyst.tables;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.airlift.compress.zstd.ZstdOutputStream;
import io.dcatalyst.common.InputException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SourceTest {
  private static final byte[] CSV = "a,b\n1,x\n".getBytes(UTF_8);

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "+1 1:0.5 7:1\n",
        "1\t1:0.5\t2:1\n",
        "1\n-1\n1 3:1\n",
        "1\n-1\n",
        "Labels\n1\n-1\n",
        "Spam, or not\n2 5\n1 qid:3 1:1 # a,b\n0 2:1\n",
        "# a,b\n1 1:1\n",
        "1 1:0,5 2:1,5\n",
        "1,2 1:1 2:1\n",
        "1:1 2:1\n3:1 4:1\n",
        "yes 1:1\nno 2:1\n",
        "1 1:1\nnonsense, here\n"
      })
  void leavesLibsvmAndItsMistakesToThatReader(String text) throws IOException {
    assertThat(Source.of(Files.writeString(folder.resolve("t.csv"), text)).isTable()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a,b\n",
        "1,2\n3,4\n",
        "a b\n1 2\n",
        "sex\nf\nm\n",
        "PARENT,CHILD\n1,2\n",
        "#,a\n1,2\n",
        "Exported 12:30\na,b\n1,2\n",
        "when,x\n2024-01-01 12:30,1\n",
        "n\tclock\tx\n1\t12:30\t5\n",
        "1,2024-01-01 12:30,5\n"
      })
  void knowsATable(String text) throws IOException {
    assertThat(Source.of(Files.writeString(folder.resolve("t.svm"), text)).isTable()).isTrue();
  }

  @Test
  void readsAFolderOfCsvParts() throws IOException {
    Files.writeString(folder.resolve("part-0.csv"), "a,b\n1,x");
    Files.writeString(folder.resolve("part-1.csv"), "");
    Files.writeString(folder.resolve("part-2.csv"), "a,b\n2,y\n");
    assertThat(Source.of(folder).isTable()).isTrue();
    assertThat(Contents.of(folder).rows()).containsExactly("a|b", "1|'x'", "2|'y'");
  }

  @Test
  void knowsAFolderOfLibsvmParts() throws IOException {
    Files.writeString(folder.resolve("part-00000"), "1 1:1\n");

    assertThat(Source.of(folder).isTable()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(strings = {"gzip", "zstd", "zip"})
  void unpacks(String kind) throws IOException {
    Path file = folder.resolve("t");
    OutputStream raw = Files.newOutputStream(file);
    try (OutputStream out =
        switch (kind) {
          case "gzip" -> new GZIPOutputStream(raw);
          case "zstd" -> new ZstdOutputStream(raw);
          default -> new ZipOutputStream(raw);
        }) {
      if (out instanceof ZipOutputStream zip) {
        zip.putNextEntry(new ZipEntry("t.csv"));
      }
      out.write(CSV);
    }

    assertThat(Contents.of(file).rows()).containsExactly("a|b", "1|'x'");
  }

  @Test
  void refusesAZipOfSeveralFiles() throws IOException {
    Path file = folder.resolve("t");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
      for (String name : new String[] {"train.csv", "test.csv"}) {
        zip.putNextEntry(new ZipEntry(name));
        zip.write(CSV);
      }
    }

    assertThatThrownBy(() -> Contents.of(file)).hasMessageContaining("several files");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "jdbc:postgresql://localhost/db?user=a&password=hush",
        "jdbc:postgresql://localhost/db?sslPassword=hush",
        "jdbc:postgresql://localhost/db;password=hush",
        "jdbc:postgresql://a:hush@localhost/db",
        "postgres://a:hush/x@localhost/db",
        "postgres://a:hush?x@localhost/db",
        "jdbc:mysql://localhost/db?password=hush"
      })
  void refusesAPasswordInAUrlWithoutRepeatingIt(String url) {
    assertThatThrownBy(() -> Source.of(url))
        .isInstanceOf(InputException.class)
        .hasMessageNotContaining("hush");
    assertThatThrownBy(() -> Source.of(Path.of(url))).hasMessageNotContaining("hush");
  }

  @Test
  void asksForAQueryBeforeItConnects() {
    Source source = Source.of("jdbc:postgresql://localhost:5432/db?user=a@b");

    assertThatThrownBy(() -> source.openTable(null, null))
        .hasMessageStartingWith("jdbc:postgresql://localhost:5432/db needs --query");
  }
}
