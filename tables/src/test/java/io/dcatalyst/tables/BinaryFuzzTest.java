package io.dcatalyst.tables;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.testing.Fuzzing;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A damaged Parquet file or workbook is refused or gives a table, and never a stack trace. */
public class BinaryFuzzTest {
  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    Path file = Files.write(Files.createTempFile("fuzz", null), input);
    try {
      Contents.of(file);
    } catch (InputException refused) {
      // Any other failure is a bug.
    } finally {
      Files.delete(file);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"parquet", "xlsx"})
  void survivesDamagedSeeds(String format) throws IOException {
    Fuzzing.replay(format, 150, BinaryFuzzTest::fuzzerTestOneInput);
  }
}
