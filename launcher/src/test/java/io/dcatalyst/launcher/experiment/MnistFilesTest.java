package io.dcatalyst.launcher.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.io.Decimals;
import io.dcatalyst.common.testing.Shared;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MnistFilesTest {
  private static final int ROWS = 20;

  @ParameterizedTest
  @CsvSource({"mnist, 1", "mnist.scale, 255"})
  @Tag("slow")
  void aLibsvmFileOnEitherScaleGivesTheSameRows(String name, double scale, @TempDir Path folder)
      throws IOException {
    Mnist original = MnistFiles.read(Shared.file("data/mnist"), ROWS);
    StringBuilder text = new StringBuilder();
    for (int row = 0; row < ROWS; row++) {
      text.append(original.digits()[row]);
      for (int pixel = 0; pixel < Mnist.PIXELS; pixel++) {
        int shade = Byte.toUnsignedInt(original.images().get(row)[pixel]);
        if (shade > 0) {
          text.append(" " + (pixel + 1) + ":" + Decimals.significant(shade / scale, 6));
        }
      }
      text.append('\n');
    }
    Files.writeString(folder.resolve(name), text);

    assertThat(original.digits()).startsWith(5, 0, 4, 1, 9);
    assertThat(MnistFiles.read(folder, ROWS)).usingRecursiveComparison().isEqualTo(original);
    assertThatThrownBy(() -> MnistFiles.read(folder.resolve(name), ROWS + 1))
        .hasMessageContaining("has 20 rows, and this needs 21");
  }

  @Test
  @Tag("slow")
  void unpackedIdxFilesAreReadAsFarAsTheyGo(@TempDir Path folder) throws IOException {
    for (String name : new String[] {"train-images-idx3-ubyte", "train-labels-idx1-ubyte"}) {
      Path packed = Shared.file("data/mnist/" + name + ".gz");
      try (InputStream in = new GZIPInputStream(Files.newInputStream(packed))) {
        Files.write(folder.resolve(name), in.readNBytes(16 + ROWS * Mnist.PIXELS));
      }
    }

    assertThat(MnistFiles.read(folder, ROWS))
        .usingRecursiveComparison()
        .isEqualTo(MnistFiles.read(Shared.file("data/mnist"), ROWS));
    assertThatThrownBy(() -> MnistFiles.read(folder, ROWS + 1))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("train-images-idx3-ubyte is cut off");
  }

  @Test
  void whatIsNotMnistIsRefused(@TempDir Path folder) throws IOException {
    assertThatThrownBy(() -> MnistFiles.read(folder, 1)).hasMessageContaining("holds neither");
    Path file = Files.writeString(folder.resolve("other"), "-1 1:1\n");
    assertThatThrownBy(() -> MnistFiles.read(file, 1)).hasMessageContaining("digits 0 to 9");
    Files.writeString(file, "1 785:1\n");
    assertThatThrownBy(() -> MnistFiles.read(file, 1)).hasMessageContaining("784 features");
    Files.writeString(folder.resolve("train-images-idx3-ubyte"), "<html>Not found, sorry</html>");
    Files.writeString(folder.resolve("train-labels-idx1-ubyte"), "");
    assertThatThrownBy(() -> MnistFiles.read(folder, 1)).hasMessageContaining("IDX files");
  }
}
