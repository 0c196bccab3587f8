package io.dcatalyst.common.data;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.io.TextInput;
import io.dcatalyst.common.testing.Fuzzing;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Any bytes are refused or give sound blocks; for plain text, those of a naive parser. */
public class LibsvmFuzzTest {
  public static void fuzzerTestOneInput(byte[] input) {
    List<Row> rows = new ArrayList<>();
    List<String> notes;
    try (InputStream text = TextInput.decode(new ByteArrayInputStream(input))) {
      notes = new LibsvmParser("input", text, Row.into(rows)).parse(false);
    } catch (InputException | IOException refused) {
      return;
    }
    String text = new String(input, ISO_8859_1);
    boolean plain = text.chars().allMatch(c -> (c >= ' ' && c <= '~') || (c >= 9 && c <= 13));
    if (plain && notes.isEmpty() && !rows.equals(Row.parseSlowly(text))) {
      throw new AssertionError("misread as " + rows);
    }
  }

  @Test
  void survivesDamagedSeeds() throws IOException {
    Fuzzing.replay("libsvm", 500, LibsvmFuzzTest::fuzzerTestOneInput);
  }
}
