package io.dcatalyst.launcher.predict;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.dcatalyst.common.encoding.Encoding;
import io.dcatalyst.common.encoding.Variable;
import io.dcatalyst.common.frame.ColumnMessages;
import io.dcatalyst.common.io.AtomicFiles;
import io.dcatalyst.common.model.Model;
import io.dcatalyst.common.table.Batch;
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
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Applies a model to a table in one pass and constant memory. Its columns may be in any order. */
public final class TableEvaluation {
  private final Model model;
  private final Table table;
  private final TableScorer scorer;

  /** Empty if the table has no such column. */
  private final Optional<Variable> target;

  private final Tally tally;
  private long compared;

  private interface RowListener {
    void scored(Batch batch, int row, double @Nullable [] scores);
  }

  public TableEvaluation(Model model, Table table) {
    this.model = model;
    this.table = table;
    scorer = new TableScorer(model, table);
    target =
        model
            .encoding()
            .flatMap(Encoding::target)
            .filter(column -> table.find(column.name()).isPresent());
    tally = Tally.of(model);
  }

  /** Whether the data goes through the model's encoding. Refuses a table where there is none. */
  public static boolean appliesTo(Model model, UserData data) {
    if (model.encoding().isPresent()) {
      return !data.isKnownLibsvm();
    }
    if (data.isKnownTable()) {
      throw TableScorer.notForTables(data.name());
    }
    return false;
  }

  /** Refuses a test table that lacks a column which the job names, before it has cost a run. */
  public static void check(UserData test, List<String> columns) {
    if (test.repeatable()) {
      try (Table table = test.openTable()) {
        columns.forEach(name -> ColumnMessages.require(table, name));
      }
    }
  }

  /** Whether predictions can be compared with anything. */
  public boolean hasTarget() {
    return target.isPresent();
  }

  /** With no metrics if no row has both a prediction and a target. */
  public Scores scores() {
    return pass(List.of(), (batch, row, scores) -> {});
  }

  /** A failure leaves {@code out} as it was. */
  public Scores predict(List<String> keep, boolean probabilities, Path out) {
    AtomicReference<Scores> scores = new AtomicReference<>();
    AtomicFiles.write(
        out,
        bytes -> scores.set(predict(keep, probabilities, new OutputStreamWriter(bytes, UTF_8))));
    return requireNonNull(scores.get());
  }

  /** Also writes CSV, with the columns to {@code keep} as they are written. */
  public Scores predict(List<String> keep, boolean probabilities, Writer out) throws IOException {
    List<String> kept =
        keep.stream().map(name -> ColumnMessages.require(table, name)).distinct().toList();
    Writer buffered = new BufferedWriter(out, 1 << 16);
    try {
      Scores scores = pass(kept, new TablePredictions(model, kept, probabilities, buffered)::write);
      buffered.flush();
      return scores;
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  private Scores pass(List<String> kept, RowListener listener) {
    List<String> columns = new ArrayList<>(scorer.columns());
    target.ifPresent(column -> columns.add(column.name()));
    double[] scores = new double[model.outputs()];
    table.read(
        columns,
        kept,
        batch -> {
          for (int row = 0; row < batch.rows(); row++) {
            boolean scored = scorer.score(batch, row, scores);

            if (scored && target.isPresent()) {
              compare(
                  scorer.value(
                      target.get(), batch.values(columns.size() - 1), row, batch.line(row)),
                  scores);
            }
            listener.scored(batch, row, scored ? scores : null);
          }
        });
    return compared == 0
        ? new Scores(0, Map.of(), Optional.empty(), scorer.notes())
        : tally.finish(scorer.notes());
  }

  private void compare(double label, double[] scores) {
    if (!Double.isNaN(label)) {
      tally.add(label, scores);
      compared++;
    }
  }
}
