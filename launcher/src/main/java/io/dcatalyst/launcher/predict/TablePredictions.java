package io.dcatalyst.launcher.predict;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.model.Model;
import io.dcatalyst.common.table.Batch;
import io.dcatalyst.common.table.CsvWriter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes a row of CSV for each row of a table: the kept columns, the prediction, probabilities. */
final class TablePredictions {
  private static final String PREDICTION = "prediction";

  private final Model model;
  private final int kept;
  private final CsvWriter csv;
  private final String[] labels;
  private final double[] logProbabilities;

  TablePredictions(Model model, List<String> keep, boolean probabilities, Appendable out)
      throws IOException {
    this.model = model;
    kept = keep.size();
    csv = new CsvWriter(out);
    labels = Arrays.stream(model.labels()).mapToObj(model::labelText).toArray(String[]::new);
    logProbabilities = new double[probabilities ? labels.length : 0];
    List<String> added = new ArrayList<>(List.of(PREDICTION));
    Arrays.stream(labels, 0, logProbabilities.length)
        .forEach(label -> added.add("probability_" + label));
    for (String column : keep) {
      if (added.contains(column)) {
        throw new InputException(
            "--keep " + column + ": the predictions have a column of that name already");
      }
    }
    csv.row(Stream.concat(keep.stream(), added.stream()).toList());
  }

  /** {@code scores} is null for a row that has none. */
  void write(Batch batch, int row, double @Nullable [] scores) {
    try {
      for (int k = 0; k < kept; k++) {
        csv.text(batch.text(k, row));
      }
      if (scores == null) {
        csv.empty();
      } else if (labels.length == 0) {
        csv.number(model.predict(scores));
      } else {
        csv.text(labels[model.predictClass(scores)]);
      }
      if (scores != null && logProbabilities.length > 0) {
        model.logProbabilities(scores, logProbabilities);
      }
      for (double log : logProbabilities) {
        csv.number(scores == null ? Double.NaN : Math.exp(log));
      }
      csv.endRow();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
