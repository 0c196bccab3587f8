package io.dcatalyst.common.formula;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** A piece of a formula, as a tree. */
public sealed interface Expression {
  /** Where it starts in the formula's text. */
  int at();

  /** As R would print it, which is how terms are named. */
  String label();

  default List<Expression> parts() {
    return List.of();
  }

  /** This and all that it is made of, in the order of the text. */
  default Stream<Expression> walk() {
    return Stream.concat(Stream.of(this), parts().stream().flatMap(Expression::walk));
  }

  default boolean calls(String function) {
    return this instanceof Call call && call.function().equals(function);
  }

  /** Whether it may have a value where a column has none, as {@code TRUE | NA} does. */
  default boolean toleratesMissing() {
    return walk()
        .anyMatch(piece -> piece instanceof Chain chain && "&|".contains(chain.operators().get(0)));
  }

  /** Whether it is {@code factor(...)}, perhaps in parentheses. */
  default boolean isFactor() {
    return this instanceof Call call
        && (Functions.FACTOR.contains(call.function())
            || (Functions.IDENTITY.contains(call.function()) && parts().get(0).isFactor()));
  }

  /** The column, if this is nothing else than one, perhaps in parentheses or {@code factor()}. */
  default Optional<String> column() {
    if (this instanceof Call call
        && (Functions.FACTOR.contains(call.function())
            || Functions.IDENTITY.contains(call.function()))) {
      return parts().get(0).column();
    }
    return this instanceof Name name ? Optional.of(name.name()) : Optional.empty();
  }

  /** A column of the table. */
  record Name(int at, String name) implements Expression {
    @Override
    public String label() {
      return RSpelling.name(name);
    }
  }

  /** {@code .}, which stands for all other columns. */
  record Dot(int at) implements Expression {
    @Override
    public String label() {
      return ".";
    }
  }

  /** A number, or a truth value as 0 or 1. */
  record Constant(int at, double value, boolean logical) implements Expression {
    @Override
    public String label() {
      return logical ? RSpelling.truth(value) : RSpelling.number(value);
    }
  }

  /** Text in quotes. */
  record Quoted(int at, String text) implements Expression {
    @Override
    public String label() {
      return RSpelling.quoted(text, '"');
    }
  }

  /** A function and its arguments. Parentheses call the function with no name. */
  record Call(int at, String function, List<Expression> parts) implements Expression {
    @Override
    public String label() {
      return parts.stream().map(Expression::label).collect(joining(", ", function + "(", ")"));
    }
  }

  /** A sign, or {@code !}. */
  record Prefix(int at, String operator, Expression operand) implements Expression {
    @Override
    public String label() {
      return operator + operand.label();
    }

    @Override
    public List<Expression> parts() {
      return List.of(operand);
    }
  }

  /**
   * Operands joined from left to right by operators of one precedence. Being flat, a sum of a
   * thousand terms is no deeper than one of two.
   */
  record Chain(List<Expression> parts, List<String> operators) implements Expression {
    private static final Set<String> TIGHT = Set.of("/", "^", ":");

    @Override
    public int at() {
      return parts.get(0).at();
    }

    @Override
    public String label() {
      StringBuilder label = new StringBuilder(parts.get(0).label());
      for (int i = 0; i < operators.size(); i++) {
        String operator = operators.get(i);
        label.append(TIGHT.contains(operator) ? operator : " " + operator + " ");
        label.append(parts.get(i + 1).label());
      }
      return label.toString();
    }
  }
}
