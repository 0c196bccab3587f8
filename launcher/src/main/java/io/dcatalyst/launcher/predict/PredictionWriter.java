package io.dcatalyst.launcher.predict;

import io.dcatalyst.common.io.Decimals;
import io.dcatalyst.common.model.Model;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.Arrays;
import java.util.function.Consumer;

/** Turns each row's scores into a line, laid out as by {@code liblinear-predict}. */
final class PredictionWriter implements Consumer<double[]> {
  private final Model model;
  private final Writer out;
  private final String[] labels;
  private final double[] logProbabilities;

  PredictionWriter(Model model, boolean probabilities, Writer out) throws IOException {
    this.model = model;
    this.out = out;
    labels = Arrays.stream(model.labels()).mapToObj(Decimals::shortest).toArray(String[]::new);
    logProbabilities = new double[probabilities ? labels.length : 0];
    if (probabilities) {
      out.write("labels " + String.join(" ", labels) + "\n");
    }
  }

  @Override
  public void accept(double[] scores) {
    try {
      out.write(
          labels.length == 0
              ? Decimals.full(model.predict(scores))
              : labels[model.predictClass(scores)]);
      if (logProbabilities.length > 0) {
        model.logProbabilities(scores, logProbabilities);
      }
      for (double log : logProbabilities) {
        out.write(' ');
        out.write(Decimals.full(Math.exp(log)));
      }
      out.write('\n');
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
