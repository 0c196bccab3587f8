package io.dcatalyst.engine.regression;

import static java.util.Objects.requireNonNull;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.encoding.Levels;
import io.dcatalyst.common.encoding.Variable;
import io.dcatalyst.common.formula.Expression;
import io.dcatalyst.common.formula.Formula;
import io.dcatalyst.common.formula.Interpreter;
import io.dcatalyst.common.formula.Terms;
import io.dcatalyst.common.frame.Column;
import io.dcatalyst.common.frame.ColumnKind;
import io.dcatalyst.common.frame.DataFrame;
import io.dcatalyst.common.frame.Factor;
import io.dcatalyst.common.frame.SiteCounts;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.regression.Study;
import io.dcatalyst.engine.table.RowsInUse;
import io.dcatalyst.engine.table.Schema;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * Evaluates pieces of a formula on one site's complete rows, which it numbers from 0. It asks no
 * other site, so its levels are this site's own.
 */
final class SiteColumns {
  private final Formula formula;
  private final DataFrame frame;
  private final Schema schema;
  private final String siteId;

  /** Both by the agreed spelling. */
  private final Set<String> categorical = new HashSet<>();

  private final Map<String, Column> columns = new LinkedHashMap<>();
  private final Map<String, Factor> factors = new HashMap<>();
  private RowsInUse used;
  private int[] rows;

  SiteColumns(Study study, Terms terms, DataFrame frame, Schema schema, int id) {
    formula = study.formula();
    this.frame = frame;
    this.schema = schema;
    siteId = Integer.toString(id);
    List<Expression> pieces =
        Stream.concat(Stream.of(formula.response()), terms.mentioned().stream())
            .flatMap(SiteColumns::values)
            .toList();
    findCategorical(study, pieces);
    List<String> names = new ArrayList<>(Formula.namesIn(pieces));
    names.remove(Formula.SITE);
    names.addAll(study.auxiliaryColumns());
    Set<String> needed = needed(study, terms);
    for (String name : names.stream().map(schema::require).toList()) {
      // As in R, a column that was taken out again still decides which rows are complete.
      columns.put(
          name,
          needed.contains(name)
              ? schema.column(name, categorical.contains(name))
              : frame.column(name, ColumnKind.TEXT));
    }
    Set<String> strict =
        spellings(
            Formula.namesIn(pieces.stream().filter(piece -> !piece.toleratesMissing()).toList()));
    strict.addAll(spellings(study.auxiliaryColumns()));
    used =
        RowsInUse.complete(
            frame,
            columns.values().stream().filter(column -> strict.contains(column.name())).toList());
    rows = used.rows().stream().toArray();
    pieces.stream().filter(Expression::toleratesMissing).forEach(this::dropUndecided);
  }

  static Stream<Expression> values(Expression piece) {
    boolean wraps = Stream.of("Surv", "cbind", "strata", "offset").anyMatch(piece::calls);
    return wraps ? piece.parts().stream() : Stream.of(piece);
  }

  /** Drops the rows in which a missing value leaves a condition open. */
  private void dropUndecided(Expression piece) {
    ToDoubleFunction<double[]> function = interpreter(piece).value(piece).of();
    IntFunction<double[]> reader = reader(inputs(piece));
    BitSet kept = (BitSet) used.rows().clone();
    for (int row = 0; row < rows.length; row++) {
      double[] cells = reader.apply(row);
      if (Double.isNaN(function.applyAsDouble(cells))
          && Arrays.stream(cells).anyMatch(Double::isNaN)) {
        kept.clear(rows[row]);
      }
    }
    long lost = (long) rows.length - kept.cardinality();
    if (lost > 0) {
      SiteCounts change = new SiteCounts("", -lost, lost, Map.of(piece.label(), lost));
      used = new RowsInUse(kept, used.counts().plus(change));
      rows = kept.stream().toArray();
      factors.clear();
    }
  }

  /** A column that only ever stands in {@code factor()} holds codes, which text may be among. */
  private void findCategorical(Study study, List<Expression> pieces) {
    List<Expression> others = new ArrayList<>();
    List<Expression> codes = new ArrayList<>();
    pieces.forEach(
        piece -> (piece.isFactor() && piece.column().isPresent() ? codes : others).add(piece));
    categorical.addAll(spellings(Formula.namesIn(codes)));
    categorical.removeAll(spellings(Formula.namesIn(others)));
    categorical.removeAll(spellings(study.auxiliaryColumns()));
    categorical.addAll(spellings(study.names(Options.CATEGORICAL)));
  }

  private Set<String> needed(Study study, Terms terms) {
    List<Expression> pieces = new ArrayList<>(terms.scored());
    pieces.add(formula.response());
    pieces.addAll(terms.strata());
    terms.mentioned().stream().filter(Expression::toleratesMissing).forEach(pieces::add);
    Set<String> needed = spellings(Formula.namesIn(pieces));
    needed.addAll(spellings(study.auxiliaryColumns()));
    return needed;
  }

  private Set<String> spellings(List<String> names) {
    Set<String> spellings = new HashSet<>();
    names.stream()
        .filter(name -> !isSite(name))
        .forEach(name -> spellings.add(schema.spelling(name)));
    return spellings;
  }

  private static boolean isSite(String name) {
    return name.equals(Formula.SITE);
  }

  private Column column(String name) {
    return requireNonNull(columns.get(schema.spelling(name)), name);
  }

  RowsInUse used() {
    return used;
  }

  int rows() {
    return rows.length;
  }

  boolean isCategorical(String name) {
    return isSite(name)
        || column(name).kind() == ColumnKind.TEXT
        || categorical.contains(schema.spelling(name));
  }

  /** Whether a piece is no more than a categorical column. */
  boolean isCategorical(Expression piece) {
    return piece.column().filter(this::isCategorical).isPresent();
  }

  /** A column that is not categorical. */
  Variable measurement(String name) {
    return column(name).kind() == ColumnKind.DATE ? Variable.date(name) : Variable.number(name);
  }

  Factor factor(String name) {
    return factors.computeIfAbsent(
        name,
        unused ->
            isSite(name)
                ? Factor.ofTexts(name, used.rows(), row -> siteId)
                : column(name).factor(used.rows()));
  }

  /** The values of any piece as levels, and in the numbering of the complete rows. */
  Factor factor(Expression piece, double[] weights) {
    Interpreter.Value value = interpreter(piece).value(piece);
    double[] values = evaluate(piece, value.of(), weights);
    BitSet all = new BitSet();
    all.set(0, rows.length);
    return Factor.ofNumbers(piece.label(), all, row -> values[row], value::spell);
  }

  /** Numbers that are equal where the piece's values are. */
  double[] codes(Expression piece, double[] weights) {
    return evaluate(piece, interpreter(piece).value(piece).of(), weights);
  }

  /** Refuses a value that is not finite, unless its row has no weight: that one becomes 0. */
  double[] numbers(Expression piece, double[] weights) {
    return evaluate(piece, interpreter(piece).number(piece), weights);
  }

  private double[] evaluate(
      Expression piece, ToDoubleFunction<double[]> function, double[] weights) {
    IntFunction<double[]> reader = reader(inputs(piece));
    double[] values = new double[rows.length];
    for (int row = 0; row < rows.length; row++) {
      double[] cells = reader.apply(row);
      double value = function.applyAsDouble(cells);
      if (Double.isFinite(value)) {
        values[row] = value + 0.0;
      } else if (weights[row] > 0) {
        throw refusal(row, interpreter(piece).fault(piece, cells));
      }
    }
    return values;
  }

  /** The column of {@code --row-weight}. */
  double[] weights(String name) {
    Column column = column(name);
    if (column.kind() != ColumnKind.NUMBER) {
      throw new InputException("--row-weight " + name + ": this column does not hold numbers");
    }
    double[] weights = Arrays.stream(rows).mapToDouble(column::number).toArray();
    for (int row = 0; row < rows.length; row++) {
      if (weights[row] < 0) {
        throw refusal(row, "the weight in " + name + " is negative");
      }
    }
    return weights;
  }

  /** Refuses the first row that has a weight and whose value is not allowed. */
  void require(double[] values, double[] weights, DoublePredicate allowed, String problem) {
    for (int row = 0; row < values.length; row++) {
      if (weights[row] > 0 && !allowed.test(values[row])) {
        throw refusal(row, problem);
      }
    }
  }

  InputException refusal(int row, String problem) {
    return new InputException(frame.place(rows[row]) + ": " + problem);
  }

  private Interpreter interpreter(Expression piece) {
    return new Interpreter(formula, inputs(piece));
  }

  private List<Variable> inputs(Expression piece) {
    return Formula.namesIn(List.of(piece)).stream()
        .map(
            name ->
                isCategorical(name)
                    ? Variable.categorical(name, Levels.of(factor(name).values()))
                    : measurement(name))
        .toList();
  }

  /** Gives a row's value for each input, in an array that the next row overwrites. */
  IntFunction<double[]> reader(List<Variable> inputs) {
    IntToDoubleFunction[] cells = new IntToDoubleFunction[inputs.size()];
    for (int i = 0; i < cells.length; i++) {
      Variable input = inputs.get(i);
      cells[i] =
          input.isCategorical()
              ? factor(input.name()).positionsIn(input.levels())
              : column(input.name())::number;
    }
    double[] values = new double[cells.length];
    return row -> {
      for (int i = 0; i < cells.length; i++) {
        values[i] = cells[i].applyAsDouble(rows[row]);
      }
      return values;
    };
  }
}
