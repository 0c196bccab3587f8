package io.dcatalyst.common.formula;

import io.dcatalyst.common.encoding.Levels;
import io.dcatalyst.common.encoding.Variable;
import io.dcatalyst.common.io.DecimalParser;
import io.dcatalyst.common.io.Decimals;
import io.dcatalyst.common.table.ColumnNames;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Turns pieces of a formula into functions of a row, which is a value for each of some inputs. */
public final class Interpreter {
  /** What a piece gives. */
  public enum Type {
    NUMBER,
    /** 0 or 1. */
    TRUTH,
    /** A position among levels. */
    LEVEL
  }

  /** A piece's type and its function, which gives NaN for a missing value. */
  public record Value(Type type, Levels levels, ToDoubleFunction<double[]> of) {
    private Value(Type type, ToDoubleFunction<double[]> of) {
      this(type, Levels.NONE, of);
    }

    /** The name that a value has as a level. */
    public String spell(double value) {
      return switch (type) {
        case NUMBER -> Decimals.significant(value, 15);
        case TRUTH -> RSpelling.truth(value);
        case LEVEL -> levels.names().get((int) value);
      };
    }
  }

  private final Formula formula;
  private final List<Variable> inputs;
  private final Map<String, Integer> positions = new HashMap<>();

  public Interpreter(Formula formula, List<Variable> inputs) {
    this.formula = formula;
    this.inputs = inputs;
    for (int i = 0; i < inputs.size(); i++) {
      positions.put(ColumnNames.key(inputs.get(i).name()), i);
    }
  }

  public Value value(Expression piece) {
    if (piece instanceof Expression.Name name) {
      return input(name);
    } else if (piece instanceof Expression.Constant constant) {
      return new Value(constant.logical() ? Type.TRUTH : Type.NUMBER, row -> constant.value());
    } else if (piece instanceof Expression.Call call) {
      DoubleUnaryOperator function = Functions.NUMERIC.get(call.function());
      Expression argument = call.parts().get(0);
      return function == null ? value(argument) : map(Type.NUMBER, argument, function);
    } else if (piece instanceof Expression.Prefix prefix) {
      return switch (prefix.operator()) {
        case "!" -> map(Type.TRUTH, prefix.operand(), x -> truth(x, 0, x == 0));
        case "-" -> map(Type.NUMBER, prefix.operand(), x -> -x);
        default -> map(Type.NUMBER, prefix.operand(), x -> x);
      };
    } else if (piece instanceof Expression.Chain chain) {
      return chain(chain);
    }
    throw formula.mistake(piece, "text can only be compared with a column of text, by == or !=");
  }

  /** Refuses text, unless every level spells a number or a truth value. */
  public ToDoubleFunction<double[]> number(Expression piece) {
    Value value = value(piece);
    if (value.type() != Type.LEVEL) {
      return value.of();
    }
    List<String> names = value.levels().names();
    double[] numbers = new double[names.size()];
    for (int i = 0; i < numbers.length; i++) {
      Double number = numberOf(names.get(i));
      if (number == null) {
        throw formula.mistake(piece, piece.label() + " holds text, but a number is needed here");
      }
      numbers[i] = number;
    }
    return row -> {
      double position = value.of().applyAsDouble(row);
      return position >= 0 ? numbers[(int) position] : Double.NaN;
    };
  }

  private static @Nullable Double numberOf(String level) {
    if (level.equalsIgnoreCase("true") || level.equalsIgnoreCase("false")) {
      return level.equalsIgnoreCase("true") ? 1.0 : 0.0;
    }
    OptionalDouble number = DecimalParser.parse(level);
    return number.isPresent() ? number.getAsDouble() : null;
  }

  private Value input(Expression.Name name) {
    Integer found = positions.get(ColumnNames.key(name.name()));
    if (found == null) {
      throw formula.mistake(name, "the model has no such column");
    }
    int position = found;
    Variable input = inputs.get(position);
    return new Value(
        input.isCategorical() ? Type.LEVEL : Type.NUMBER, input.levels(), row -> row[position]);
  }

  private Value map(Type type, Expression argument, DoubleUnaryOperator function) {
    ToDoubleFunction<double[]> inner = number(argument);
    return new Value(type, row -> function.applyAsDouble(inner.applyAsDouble(row)));
  }

  private Value chain(Expression.Chain chain) {
    String first = chain.operators().get(0);
    List<Expression> parts = chain.parts();
    for (int side = 0; side < 2 && (first.equals("==") || first.equals("!=")); side++) {
      if (parts.get(side) instanceof Expression.Quoted quoted) {
        return matches(value(parts.get(1 - side)), quoted, first.equals("=="));
      }
    }
    List<ToDoubleFunction<double[]>> operands = parts.stream().map(this::number).toList();
    List<DoubleBinaryOperator> operators =
        chain.operators().stream().map(Interpreter::operator).toList();
    return new Value(
        "+-*/^".contains(first) ? Type.NUMBER : Type.TRUTH,
        row -> {
          double result = operands.get(0).applyAsDouble(row);
          for (int i = 0; i < operators.size(); i++) {
            result = operators.get(i).applyAsDouble(result, operands.get(i + 1).applyAsDouble(row));
          }
          return result;
        });
  }

  private Value matches(Value value, Expression.Quoted quoted, boolean equal) {
    double wanted;
    if (value.type() == Type.LEVEL) {
      int position = value.levels().position(quoted.text());
      wanted = position == Levels.UNSEEN ? Double.NaN : position;
    } else {
      Double number = numberOf(quoted.text());
      if (number == null) {
        throw formula.mistake(quoted, "this text is compared with numbers");
      }
      wanted = number;
    }
    return new Value(
        Type.TRUTH,
        row -> {
          double x = value.of().applyAsDouble(row);
          return truth(x, 0, (x == wanted) == equal);
        });
  }

  private static DoubleBinaryOperator operator(String symbol) {
    return switch (symbol) {
      case "+" -> (a, b) -> a + b;
      case "-" -> (a, b) -> a - b;
      case "*" -> (a, b) -> a * b;
      case "/" -> (a, b) -> a / b;
      case "^" -> (a, b) -> b == 2 ? a * a : StrictMath.pow(a, b);
      case "<" -> (a, b) -> truth(a, b, a < b);
      case "<=" -> (a, b) -> truth(a, b, a <= b);
      case ">" -> (a, b) -> truth(a, b, a > b);
      case ">=" -> (a, b) -> truth(a, b, a >= b);
      case "==" -> (a, b) -> truth(a, b, a == b);
      case "!=" -> (a, b) -> truth(a, b, a != b);
      case "&" -> (a, b) -> a == 0 || b == 0 ? 0 : truth(a, b, true);
      case "|" -> (a, b) -> Math.abs(a) > 0 || Math.abs(b) > 0 ? 1 : truth(a, b, false);
      default -> throw new IllegalArgumentException(symbol);
    };
  }

  private static double truth(double a, double b, boolean holds) {
    return Double.isNaN(a) || Double.isNaN(b) ? Double.NaN : holds ? 1 : 0;
  }

  /** Says why a piece is not finite in a row that lacks no value, without showing the row. */
  public String fault(Expression piece, double[] row) {
    for (Expression part : piece.parts()) {
      if (!(part instanceof Expression.Quoted)
          && !Double.isFinite(value(part).of().applyAsDouble(row))) {
        return fault(part, row);
      }
    }
    boolean undefined = Double.isNaN(value(piece).of().applyAsDouble(row));
    String label = piece.label();
    if (piece instanceof Expression.Call call && call.function().startsWith("log")) {
      return label + " takes the log of " + (undefined ? "a negative number" : "zero");
    } else if (piece.calls("sqrt")) {
      return label + " takes the root of a negative number";
    } else if (piece instanceof Expression.Chain chain && chain.operators().contains("/")) {
      return label + " divides by zero";
    }
    return label + (undefined ? " is not defined" : " is infinite");
  }
}
