package io.dcatalyst.common.formula;

import io.dcatalyst.common.encoding.Encoding.FeatureSink;
import io.dcatalyst.common.encoding.Levels;
import io.dcatalyst.common.encoding.Variable;
import io.dcatalyst.common.io.FileErrors;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;

/**
 * The columns that R's {@code model.matrix} makes of some terms with treatment contrasts, but for
 * the intercept. A row has at most one entry among the columns of each term.
 */
final class ModelMatrix {
  private static final List<String> TRUTH_VALUES = List.of("FALSE", "TRUE");

  /** A variable: a number if it has no levels, and else a position among them. */
  private record Coded(Expression piece, List<String> levels, ToDoubleFunction<double[]> of) {}

  /**
   * A term's columns, in which its first variable varies fastest.
   *
   * @param skipped by variable, 1 if its reference level has no column
   */
  private record Block(int first, int[] variables, int[] skipped) {}

  private final Formula formula;
  private final Coded[] variables;
  private final List<Block> blocks = new ArrayList<>();
  private final List<ToDoubleFunction<double[]>> offsets;
  private final List<String> names = new ArrayList<>();

  /** {@code factors} has, by label, the levels of each {@code factor()} of what is not text. */
  ModelMatrix(Formula formula, Terms terms, List<Variable> inputs, Map<String, Levels> factors) {
    this.formula = formula;
    Interpreter interpreter = new Interpreter(formula, inputs);
    List<Expression> pieces = terms.variables();
    variables =
        pieces.stream().map(piece -> code(piece, interpreter, factors)).toArray(Coded[]::new);
    offsets = terms.offsets().stream().map(interpreter::number).toList();

    // With no intercept, the first factor stands in for it. Cox's baseline hazard always does.
    boolean spanned = terms.intercept() || formula.isSurvival();
    List<BitSet> earlier = new ArrayList<>(List.of(new BitSet()));
    for (List<Expression> product : terms.products()) {
      int[] members = product.stream().mapToInt(pieces::indexOf).toArray();
      BitSet term = new BitSet();
      for (int member : members) {
        term.set(member);
      }
      int[] skipped = new int[members.length];
      for (int i = 0; i < members.length; i++) {
        if (!variables[members[i]].levels().isEmpty()) {
          skipped[i] = spanned && hasMargin(term, members[i], earlier) ? 1 : 0;
          spanned = true;
        }
      }
      earlier.add(term);
      add(new Block(names.size(), members, skipped));
    }
  }

  /** R takes contrasts of a factor if the rest of its term is part of an earlier term. */
  private static boolean hasMargin(BitSet term, int variable, List<BitSet> earlier) {
    return earlier.stream()
        .anyMatch(other -> term.stream().allMatch(v -> v == variable || other.get(v)));
  }

  private Coded code(Expression piece, Interpreter interpreter, Map<String, Levels> factors) {
    Interpreter.Value value = interpreter.value(piece);
    if (value.type() == Interpreter.Type.LEVEL) {
      return new Coded(piece, levelNames(piece, value.levels()), value.of());
    }
    if (!piece.isFactor()) {
      return new Coded(
          piece, value.type() == Interpreter.Type.TRUTH ? TRUTH_VALUES : List.of(), value.of());
    }
    Levels levels = factors.getOrDefault(piece.label(), Levels.NONE);
    return new Coded(
        piece,
        levelNames(piece, levels),
        row -> {
          double x = value.of().applyAsDouble(row);
          return Double.isFinite(x) ? levels.position(value.spell(x)) : Double.NaN;
        });
  }

  private List<String> levelNames(Expression piece, Levels levels) {
    if (levels.size() < 2) {
      String only = levels.names().stream().map(FileErrors::quote).findAny().orElse("none");
      throw formula.mistake(
          piece,
          piece.label()
              + " has only one level in the rows used ("
              + only
              + "), so there is nothing to compare; take it out of the formula");
    }
    List<String> upper =
        levels.names().stream().map(name -> name.toUpperCase(Locale.ROOT)).toList();
    return TRUTH_VALUES.containsAll(upper) ? upper : levels.names();
  }

  private void add(Block block) {
    names.addAll(describe(block, ":", (variable, level) -> variable.piece().label() + level));
    blocks.add(block);
  }

  private List<String> describe(Block block, String joint, BiFunction<Coded, String, String> word) {
    List<String> columns = List.of("");
    for (int i = 0; i < block.variables().length; i++) {
      Coded variable = variables[block.variables()[i]];
      List<String> levels = variable.levels().isEmpty() ? List.of("") : variable.levels();
      List<String> longer = new ArrayList<>();
      for (String level : levels.subList(block.skipped()[i], levels.size())) {
        String part = (i == 0 ? "" : joint) + word.apply(variable, level);
        columns.forEach(column -> longer.add(column + part));
        if (block.first() + longer.size() >= Formula.MOST_COLUMNS) {
          throw formula.mistake(
              variable.piece(),
              "with its levels there are more terms than the limit of " + Formula.MOST_COLUMNS);
        }
      }
      columns = longer;
    }
    return columns;
  }

  List<String> names() {
    return List.copyOf(names);
  }

  /** By term. {@code sites} names the levels of {@code .site}. */
  List<Caption> captions(UnaryOperator<String> sites) {
    return blocks.stream().map(block -> caption(block, sites)).toList();
  }

  private Caption caption(Block block, UnaryOperator<String> sites) {
    BiFunction<Coded, String, String> named =
        (variable, level) -> isSite(variable) ? sites.apply(level) : level;
    Coded first = variables[block.variables()[0]];
    if (block.variables().length == 1 && !first.levels().isEmpty()) {
      return new Caption(
          Optional.of(plainName(first)),
          first.levels().stream()
              .limit(block.skipped()[0])
              .map(level -> named.apply(first, level))
              .findAny(),
          describe(block, "", named));
    }
    return new Caption(
        Optional.empty(),
        Optional.empty(),
        describe(
            block,
            " × ",
            (variable, level) ->
                plainName(variable)
                    + (level.isEmpty() ? "" : ": " + named.apply(variable, level))));
  }

  private static boolean isSite(Coded variable) {
    return variable.piece().column().equals(Optional.of(Formula.SITE));
  }

  private static String plainName(Coded variable) {
    Expression piece = variable.piece();
    boolean wrapped = piece.calls("I") || piece.isFactor();
    return isSite(variable)
        ? "site"
        : piece.column().orElse((wrapped ? piece.parts().get(0) : piece).label());
  }

  /**
   * Hands over a row's entries and returns its offset; or only NaN, if a variable is not finite.
   */
  double encode(double[] row, FeatureSink sink) {
    double[] values = new double[variables.length];
    for (int v = 0; v < values.length; v++) {
      values[v] = variables[v].of().applyAsDouble(row);
      if (!Double.isFinite(values[v])) {
        return Double.NaN;
      }
    }
    double offset = 0;
    for (ToDoubleFunction<double[]> part : offsets) {
      offset += part.applyAsDouble(row);
    }
    if (!Double.isFinite(offset)) {
      return Double.NaN;
    }
    for (Block block : blocks) {
      encode(block, values, sink);
    }
    return offset;
  }

  private void encode(Block block, double[] values, FeatureSink sink) {
    int column = block.first();
    int stride = 1;
    double product = 1;
    for (int i = 0; i < block.variables().length; i++) {
      int variable = block.variables()[i];
      int levels = variables[variable].levels().size();
      if (levels == 0) {
        product *= values[variable];
      } else if (values[variable] < block.skipped()[i]) {
        return;
      } else {
        column += stride * ((int) values[variable] - block.skipped()[i]);
        stride *= levels - block.skipped()[i];
      }
    }
    if (product != 0) {
      sink.add(column + 1, product);
    }
  }
}
