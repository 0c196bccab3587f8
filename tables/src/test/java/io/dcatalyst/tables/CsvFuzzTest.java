package io.dcatalyst.tables;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.table.Table;
import io.dcatalyst.common.testing.Fuzzing;
import io.dcatalyst.tables.csv.CsvTable;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

/**
 * Any bytes are refused or give a table; a plain one that needs no note, that of a naive parser.
 */
public class CsvFuzzTest {
  public static void fuzzerTestOneInput(byte[] input) {
    String text = new String(input, ISO_8859_1);
    LibsvmLook.isTable(text);
    try {
      Contents contents = Contents.of(open(input));
      if (contents.notes().isEmpty() && isPlain(text)) {
        compare(text, open(input));
      }
    } catch (InputException | IOException refused) {
      // Any other failure is a bug.
    }
  }

  private static Table open(byte[] input) throws IOException {
    return CsvTable.open(
        "input", () -> Packing.decode(new Lookahead(new ByteArrayInputStream(input))), true);
  }

  /** Two or more named columns, and rows of one size that are not just commas. */
  private static boolean isPlain(String text) {
    List<String> lines = text.lines().toList();
    return text.chars()
            .allMatch(
                c ->
                    c == '\n'
                        || c == ','
                        || c == '.'
                        || c == '-'
                        || (c < 128 && Character.isLetterOrDigit(c)))
        && !lines.isEmpty()
        && lines.get(0).matches("[a-z]++(,[a-z]++)++")
        && lines.stream().noneMatch(line -> line.matches(",*"))
        && lines.stream().map(line -> line.split(",", -1).length).distinct().count() == 1;
  }

  private static void compare(String text, Table table) {
    try (table) {
      List<List<String>> naive = text.lines().map(line -> List.of(line.split(",", -1))).toList();
      List<List<String>> rows = Contents.asWritten(table, table.columns());
      if (!table.columns().equals(naive.get(0)) || !rows.equals(naive.subList(1, naive.size()))) {
        throw new AssertionError("misread as " + table.columns() + rows);
      }
    }
  }

  @Test
  void survivesDamagedSeeds() throws IOException {
    Fuzzing.replay("csv", 300, CsvFuzzTest::fuzzerTestOneInput);
  }
}
