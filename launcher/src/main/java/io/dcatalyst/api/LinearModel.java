package io.dcatalyst.api;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;

import io.dcatalyst.common.data.RowBlock;
import io.dcatalyst.common.encoding.Encoding;
import io.dcatalyst.common.model.Model;
import io.dcatalyst.common.model.ModelFiles;
import io.dcatalyst.launcher.predict.Evaluation;
import io.dcatalyst.launcher.predict.TableScorer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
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
    return toProbabilities(scores(columns, values));
  }

  private double[] toProbabilities(double[] scores) {
    double[] logs = new double[model.labels().length];
    model.logProbabilities(scores, logs);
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

  /** {@return the names of the {@link #labels}: a table's own text, or the numbers} */
  public List<String> labelNames() {
    return Arrays.stream(model.labels()).mapToObj(model::labelText).toList();
  }

  /** {@return the names of the columns of {@link #weights}; none unless trained on a table} */
  public List<String> featureNames() {
    return model.encoding().map(Encoding::features).map(List::copyOf).orElse(List.of());
  }

  /**
   * {@return the linear scores of a table's row, its offset included} A level that training has not
   * seen counts as none of the levels.
   *
   * @param row by column name, in any case: numbers, booleans, dates, or text as in a CSV file
   * @throws DCatalystException if it lacks a value, or the model was not trained on a table
   */
  public double[] scores(Map<String, ?> row) {
    return DCatalystException.translating(() -> TableScorer.scores(model, row));
  }

  /**
   * {@return the predicted value in regression, or else one of the {@link #labels}}
   *
   * @param row as for {@link #scores(Map)}
   */
  public double predict(Map<String, ?> row) {
    return model.predict(scores(row));
  }

  /**
   * {@return the predicted class, as one of the {@link #labelNames}}
   *
   * @param row as for {@link #scores(Map)}
   * @throws IllegalStateException in regression
   */
  public String classify(Map<String, ?> row) {
    checkState(model.labels().length > 0, "a regression has no classes");
    return model.labelText(predict(row));
  }

  /**
   * {@return the probability of each of the {@link #labels}}
   *
   * @param row as for {@link #scores(Map)}
   * @throws IllegalStateException unless the loss was logistic
   */
  public double[] probabilities(Map<String, ?> row) {
    return toProbabilities(scores(row));
  }

  private static int[] allColumns(double[] row) {
    return IntStream.range(0, row.length).toArray();
  }

  /**
   * Scores the model on a LIBSVM file or a table, which is streamed.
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
