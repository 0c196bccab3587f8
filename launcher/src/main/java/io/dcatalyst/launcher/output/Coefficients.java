package io.dcatalyst.launcher.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dcatalyst.common.model.Model;
import io.dcatalyst.common.regression.Estimates;
import io.dcatalyst.common.table.CsvWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.List;

/** {@code coefficients.csv}: a table model's weights under their names. */
final class Coefficients {
  static final String FILE = "coefficients.csv";

  private Coefficients() {}

  /** With more than two classes, each has its own rows. */
  static void write(OutputStream out, Model model, List<String> features) throws IOException {
    Writer text = new OutputStreamWriter(out, UTF_8);
    CsvWriter csv = new CsvWriter(text);
    boolean byClass = model.outputs() > 1;
    csv.row(byClass ? List.of("term", "estimate", "class") : List.of("term", "estimate"));
    double[] weights = model.weights();
    for (int k = 0; k < model.outputs(); k++) {
      for (int f = model.hasIntercept() ? -1 : 0; f < features.size(); f++) {
        csv.text(f < 0 ? Estimates.INTERCEPT : features.get(f));
        csv.number(weights[(f < 0 ? features.size() : f) * model.outputs() + k]);
        if (byClass) {
          csv.text(model.labelText(model.labels()[k]));
        }
        csv.endRow();
      }
    }
    text.flush();
  }
}
