package io.dcatalyst.common.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.primitives.Bytes;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.io.TextInput;
import io.dcatalyst.common.testing.Fuzzing;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

/**
 * Any bytes are refused, or give a model that survives being written and read again. What follows a
 * {@code |} is taken as model.json.
 */
public class ModelFuzzTest {
  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    int bar = Bytes.indexOf(input, (byte) '|');
    Model model;
    try (InputStream text =
        TextInput.decode(new ByteArrayInputStream(input, 0, bar < 0 ? input.length : bar))) {
      model = LiblinearReader.read("model.txt", text);
      if (bar >= 0) {
        String json = new String(input, bar + 1, input.length - bar - 1, UTF_8);
        model = Description.apply("model.json", json, model, note -> {});
      }
    } catch (InputException | IOException refused) {
      return;
    }
    ByteArrayOutputStream written = new ByteArrayOutputStream();
    LiblinearWriter.write(model, written);
    Model again = LiblinearReader.read("again", new ByteArrayInputStream(written.toByteArray()));
    double[] weights = Arrays.stream(model.weights()).map(w -> w + 0.0).toArray();
    if (!Arrays.equals(again.weights(), weights)
        || !Arrays.equals(again.labels(), model.labels())
        || again.bias() != model.bias()) {
      throw new AssertionError("changed by writing:\n" + written.toString(UTF_8));
    }
  }

  @Test
  void survivesDamagedSeeds() throws IOException {
    Fuzzing.replay("model", 500, ModelFuzzTest::fuzzerTestOneInput);
  }
}
