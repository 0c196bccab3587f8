package io.dcatalyst.api;

import static com.google.common.base.Preconditions.checkArgument;

import io.dcatalyst.common.data.RowBlock;
import io.dcatalyst.common.model.Model;
import io.dcatalyst.common.model.ModelFiles;
import io.dcatalyst.launcher.predict.Evaluation;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * A trained model. It is immutable, so threads may share it. Columns count from 0, whatever the
 * first index of the training file was, and those that the model has no weight for are ignored.
 */
public final class LinearModel {
  private final Model model;
  private final Map<String, ?> objective;
  private final Map<String, ?> provenance;

  LinearModel(Model model, Map<String, ?> objective, Map<String, ?> provenance) {
    this.model = model;
    this.objective = objective;
    this.provenance = provenance;
  }

  /**
   * {@return a model that DCatalyst or LIBLINEAR wrote}
   *
   * @param path the model's file, or a folder that holds {@code model.txt}
   * @throws DCatalystException if it cannot be read
   */
  public static LinearModel load(Path path) {
    Model model = DCatalystException.translating(() -> ModelFiles.read(path, note -> {}));
    return new LinearModel(model, Map.of(), Map.of("copied_from", path.toString()));
  }

  /**
   * Writes the model in LIBLINEAR's format, and its description beside it as {@code NAME.json}.
   *
   * @param file such as {@code model.txt}; an earlier one is replaced whole or not at all
   * @throws DCatalystException if it cannot be written
   */
  public void save(Path file) {
    if (file.equals(ModelFiles.descriptionOf(file))) {
      throw DCatalystException.badInput(file + " is the name for the description; use .txt");
    }
    DCatalystException.translating(
        () -> {
          ModelFiles.write(file, model, objective, provenance);
          return file;
        });
  }

  /** {@return the classes, in the order of scores and probabilities; none for regression} */
  public double[] labels() {
    return model.labels().clone();
  }

  /** {@return the number of columns that have weights} */
  public int features() {
    return model.features();
  }

  /** {@return the number of scores: that of the classes if there are more than two, else 1} */
  public int outputs() {
    return model.outputs();
  }

  /**
   * {@return the weights of one score, by column}
   *
   * @param output below {@link #outputs}
   */
  public double[] weights(int output) {
    return IntStream.range(0, features()).mapToDouble(column -> weight(column, output)).toArray();
  }

  /**
   * {@return the constant in one score; 0 without an intercept}
   *
   * @param output below {@link #outputs}
   */
  public double intercept(int output) {
    return model.hasIntercept() ? model.bias() * weight(features(), output) : 0;
  }

  private double weight(int column, int output) {
    return model.sparseWeights().get(column, Objects.checkIndex(output, outputs()));
  }

  /**
   * {@return the predicted label, or value in regression}
   *
   * @param row a value for each column
   */
  public double predict(double[] row) {
    return predict(allColumns(row), row);
  }

  /**
   * {@return the predicted label, or value in regression}
   *
   * @param columns those of a sparse row's entries
   * @param values their values
   */
  public double predict(int[] columns, double[] values) {
    return model.predict(scores(columns, values));
  }

  /**
   * {@return the probability of each of the {@link #labels}}
   *
   * @param row a value for each column
   * @throws IllegalStateException unless the loss was logistic
   */
  public double[] probabilities(double[] row) {
    return probabilities(allColumns(row), row);
  }

  /**
   * {@return the probability of each of the {@link #labels}}
   *
   * @param columns those of a sparse row's entries
   * @param values their values
   * @throws IllegalStateException unless the loss was logistic
   */
  public double[] probabilities(int[] columns, double[] values) {
    double[] logs = new double[model.labels().length];
    model.logProbabilities(scores(columns, values), logs);
    return Arrays.stream(logs).map(Math::exp).toArray();
  }

  /**
   * {@return the linear scores; with two classes, a positive one means the first label}
   *
   * @param row a value for each column
   */
  public double[] scores(double[] row) {
    return scores(allColumns(row), row);
  }

  /**
   * {@return the linear scores; with two classes, a positive one means the first label}
   *
   * @param columns those of a sparse row's entries
   * @param values their values
   */
  public double[] scores(int[] columns, double[] values) {
    checkArgument(columns.length == values.length, "each column needs one value");
    int[] indices = new int[columns.length];
    for (int k = 0; k < indices.length; k++) {
      checkArgument(columns[k] >= 0, "column %s is negative", columns[k]);
      checkArgument(Double.isFinite(values[k]), "column %s is not finite", columns[k]);
      indices[k] = Math.min(columns[k], features()) + model.firstIndex();
    }
    double[] scores = new double[outputs()];
    model.score(
        new RowBlock(new double[1], new int[] {0, indices.length}, indices, values), 0, scores);
    return scores;
  }

  private static int[] allColumns(double[] row) {
    return IntStream.range(0, row.length).toArray();
  }

  /**
   * Scores the model on a LIBSVM file, which is streamed.
   *
   * @param file rows with their true labels
   * @return those of {@code accuracy}, {@code log_loss}, {@code auc}, {@code rmse} and {@code r2}
   *     that apply
   * @throws DCatalystException if the file cannot be read
   */
  public Map<String, Double> evaluate(Path file) {
    Map<String, Double> metrics = new LinkedHashMap<>();
    DCatalystException.translating(() -> Evaluation.of(model, file))
        .metrics()
        .forEach((metric, value) -> metrics.put(metric.name().toLowerCase(Locale.ROOT), value));
    return metrics;
  }
}
