package io.dcatalyst.tables;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.testing.Fuzzing;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A damaged Parquet file or workbook is refused or gives a table, and never a stack trace. */
class BinaryFuzzTest {
  @ParameterizedTest
  @ValueSource(strings = {"parquet", "xlsx"})
  void survivesDamagedSeeds(String format, @TempDir Path folder) throws IOException {
    Fuzzing.replay(
        format,
        Integer.getInteger("mutations", 150),
        input -> {
          try {
            Contents.of(Files.write(folder.resolve("input"), input));
          } catch (InputException refused) {
            // Any other failure is a bug.
          }
        });
  }
}
