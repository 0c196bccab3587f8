package io.dcatalyst.launcher.predict;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.encoding.Encoding;
import io.dcatalyst.common.encoding.Levels;
import io.dcatalyst.common.encoding.Variable;
import io.dcatalyst.common.formula.Formula;
import io.dcatalyst.common.frame.ColumnMessages;
import io.dcatalyst.common.io.FileErrors;
import io.dcatalyst.common.model.Model;
import io.dcatalyst.common.table.Batch;
import io.dcatalyst.common.table.CellKind;
import io.dcatalyst.common.table.Cells;
import io.dcatalyst.common.table.Days;
import io.dcatalyst.common.table.MemoryTable;
import io.dcatalyst.common.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Gives the scores of a table's rows, through a model's encoding, and counts what it had to bear.
 */
public final class TableScorer {
  private final Model model;
  private final Encoding encoding;
  private final Table table;
  private final List<Variable> inputs;
  private final double[] values;
  private final long[] unseen;
  private final String[] firstUnseen;
  private final Encoding.FeatureSink sink = this::addFeature;
  private int[] indices = new int[16];
  private double[] entries = new double[16];
  private int count;
  private long unscored;
  private long filled;

  /** Refuses a table that lacks a column of the model's. */
  TableScorer(Model model, Table table) {
    this.model = model;
    this.table = table;
    encoding = model.encoding().orElseThrow(() -> notForTables(table.name()));
    inputs = encoding.inputs();
    if (columns().contains(Formula.SITE) && table.find(Formula.SITE).isEmpty()) {
      throw new InputException(
          "the model has a term for each site, so "
              + table.name()
              + " needs a column named .site, with each row's agent: 0, 1 and so on");
    }
    inputs.forEach(input -> ColumnMessages.require(table, input.name()));
    values = new double[inputs.size()];
    unseen = new long[inputs.size()];
    firstUnseen = new String[inputs.size()];
  }

  /** Of one row, given by column names. */
  public static double[] scores(Model model, Map<String, ?> row) {
    Map<String, Object> columns = new LinkedHashMap<>();
    row.forEach((name, value) -> columns.put(name, Collections.singletonList(value)));
    Table table = new MemoryTable("the row", columns);
    TableScorer scorer = new TableScorer(model, table);
    double[] scores = new double[model.outputs()];
    table.read(
        scorer.columns(),
        List.of(),
        batch -> {
          if (!scorer.score(batch, 0, scores)) {
            List<String> lacking =
                IntStream.range(0, scorer.values.length)
                    .filter(v -> Double.isNaN(scorer.values[v]))
                    .mapToObj(scorer.columns()::get)
                    .toList();
            throw new InputException(
                "the row cannot be scored"
                    + (lacking.isEmpty() ? "" : " without " + ColumnMessages.list(lacking)));
          }
        });
    return scores;
  }

  static InputException notForTables(String table) {
    return new InputException(
        table
            + " is a table, but the model knows no column names: it was trained on numbered features, or its model.json is not beside it");
  }

  /** A pass must read these first, in this order. */
  List<String> columns() {
    return inputs.stream().map(Variable::name).toList();
  }

  /** Returns false if the row cannot be scored, as it lacks a value. */
  boolean score(Batch batch, int row, double[] scores) {
    boolean complete = true;
    for (int v = 0; v < values.length; v++) {
      values[v] = value(inputs.get(v), batch.values(v), row, batch.line(row));
      complete &= !Double.isNaN(values[v]);
      if (inputs.get(v).isCategorical() && values[v] == Levels.UNSEEN && unseen[v]++ == 0) {
        firstUnseen[v] = batch.values(v).text(row);
      }
    }
    count = 0;
    double offset = encoding.encode(values, sink);
    if (Double.isNaN(offset)) {
      unscored++;
      return false;
    }
    filled += complete ? 0 : 1;
    model.score(indices, entries, 0, count, scores);
    for (int k = 0; k < scores.length; k++) {
      scores[k] += offset;
    }

    return true;
  }

  private void addFeature(int index, double value) {
    if (count == indices.length) {
      indices = Arrays.copyOf(indices, 2 * count);
      entries = Arrays.copyOf(entries, 2 * count);
    }
    indices[count] = index;
    entries[count++] = value;
  }

  /** A cell as the {@link Variable} reads it. */
  double value(Variable variable, Cells cells, int row, long line) {
    CellKind kind = cells.kind(row);
    if (kind == CellKind.MISSING) {
      return Double.NaN;
    }
    if (variable.isCategorical()) {
      return position(variable.levels(), cells, row);
    }
    if (kind == CellKind.DOT) {
      return Double.NaN;
    }
    boolean dates = variable.type() == Variable.Type.DATE;
    if (kind != (dates ? CellKind.DATE : CellKind.NUMBER)) {
      throw new InputException(
          table.place(line)
              + ": column "
              + FileErrors.quote(variable.name())
              + " held "
              + (dates ? "dates" : "numbers")
              + " in training, but "
              + FileErrors.quote(cells.text(row))
              + " is not one");
    }
    return dates ? cells.days(row) : cells.number(row);
  }

  private static double position(Levels levels, Cells cells, int row) {
    int position = levels.position(cells.text(row));
    if (position != Levels.UNSEEN) {
      return position;
    }
    return switch (cells.kind(row)) {
      case DOT -> Double.NaN;
      case DATE -> levels.position(Days.format(cells.days(row)));
      default -> position;
    };
  }

  /** Sentences for the user, on the rows so far. */
  List<String> notes() {
    List<String> notes = new ArrayList<>(table.notes());
    for (int v = 0; v < unseen.length; v++) {
      if (unseen[v] > 0) {
        notes.add(
            rows(unseen[v])
                + " an unseen level in column "
                + FileErrors.quote(inputs.get(v).name())
                + ", such as "
                + FileErrors.quote(firstUnseen[v])
                + ", which counts as none of the levels");
      }
    }
    if (unscored > 0) {
      notes.add(rows(unscored) + " a missing value, and so no prediction");
    }
    if (filled > 0) {
      notes.add(rows(filled) + " a missing value, which is filled in as it was in training");
    }
    return notes;
  }

  private String rows(long number) {
    return number
        + (number == 1 ? " row of " : " rows of ")
        + table.name()
        + (number == 1 ? " has" : " have");
  }
}
