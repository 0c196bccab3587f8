package io.dcatalyst.launcher.predict;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.data.LibsvmReader;
import io.dcatalyst.common.data.RowBlock;
import io.dcatalyst.common.io.AtomicFiles;
import io.dcatalyst.common.io.InputFiles;
import io.dcatalyst.common.model.Model;
import io.dcatalyst.common.table.Table;
import io.dcatalyst.launcher.data.UserData;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Applies a model to a LIBSVM file in one pass and constant memory. The model's index base holds
 * for the file. Where the model has none, the file is one-based unless it has an index 0.
 */
public final class Evaluation {
  private Evaluation() {}

  /** Takes a table too, if the model has an encoding; it must then have the target. */
  public static Scores of(Model model, Path data) {
    UserData source = UserData.of(data);
    if (TableEvaluation.appliesTo(model, source)) {
      try (Table table = source.openTable()) {
        Scores scores = new TableEvaluation(model, table).scores();
        if (scores.rows() == 0) {
          throw new InputException(
              "no row of " + data + " has both a target and all that the model needs");
        }
        return scores;
      }
    }
    return withBase(model, data, true, based -> pass(based, data, scores -> {}));
  }

  /** Also writes a prediction for each row. A failure leaves {@code out} as it was. */
  public static Scores predict(Model model, Path data, boolean probabilities, Path out) {
    return withBase(
        model,
        data,
        !AtomicFiles.isStream(out),
        based -> {
          AtomicReference<Scores> scores = new AtomicReference<>();
          AtomicFiles.write(
              out,
              bytes -> {
                Writer text = new OutputStreamWriter(bytes, US_ASCII);
                scores.set(writingPass(based, data, probabilities, text));
              });
          return Objects.requireNonNull(scores.get());
        });
  }

  /** Also writes a prediction for each row, as soon as it is read. */
  public static Scores predict(Model model, Path data, boolean probabilities, Writer out) {
    return withBase(
        model,
        data,
        false,
        based -> {
          try {
            return writingPass(based, data, probabilities, out);
          } catch (IOException e) {
            throw new InputException("cannot write the predictions: " + e.getMessage(), e);
          }
        });
  }

  /**
   * Reads a test file through before training, so that a bad one costs no run and an index 0 in it
   * can count. A pipe can be read only once, and is left alone.
   */
  public static boolean hasIndexZero(Path data) {
    AtomicBoolean found = new AtomicBoolean();
    if (InputFiles.isRereadable(data)) {
      LibsvmReader.read(data, block -> found.compareAndSet(false, hasIndexZero(block)));
    }
    return found.get();
  }

  private static boolean hasIndexZero(RowBlock block) {
    for (int index : block.indices()) {
      if (index == 0) {
        return true;
      }
    }
    return false;
  }

  private static final class IndexZeroException extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  private static Scores withBase(
      Model model, Path data, boolean outputCanRestart, Function<Model, Scores> pass) {
    if (model.indexBase().isEmpty() && !outputCanRestart && hasIndexZero(data)) {
      return zeroBased(model, data, pass);
    }
    try {
      return pass.apply(model);
    } catch (IndexZeroException e) {
      if (model.indexBase().isEmpty() && InputFiles.isRereadable(data)) {
        return zeroBased(model, data, pass);
      }
      throw new InputException(
          data
              + " has an index 0, but the model's features start at 1. Give --index-base 0 to"
              + " predict if index 0 is the model's first feature, or to train if the training data"
              + " is zero-based too",
          e);
    }
  }

  private static Scores zeroBased(Model model, Path data, Function<Model, Scores> pass) {
    Scores scores = pass.apply(model.withIndexBase(0));
    List<String> notes = new ArrayList<>(scores.notes());
    notes.add(data + " has an index 0, so it was read as zero-based");
    return new Scores(scores.rows(), scores.metrics(), scores.confusion(), notes);
  }

  private static Scores writingPass(Model model, Path data, boolean probabilities, Writer out)
      throws IOException {
    Writer buffered = new BufferedWriter(out, 1 << 16);
    try {
      Scores scores = pass(model, data, new PredictionWriter(model, probabilities, buffered));
      buffered.flush();
      return scores;
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  private static Scores pass(Model model, Path data, Consumer<double[]> eachRow) {
    Tally tally = Tally.of(model);
    double[] scores = new double[model.outputs()];
    List<String> notes =
        LibsvmReader.read(
            data,
            block -> {
              if (model.firstIndex() == 1 && hasIndexZero(block)) {
                throw new IndexZeroException();
              }
              for (int row = 0; row < block.rows(); row++) {
                model.score(block, row, scores);
                tally.add(block.labels()[row], scores);
                eachRow.accept(scores);
              }
            });
    return tally.finish(new ArrayList<>(notes));
  }
}
