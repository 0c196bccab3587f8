package io.dcatalyst.common.formula;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.formula.FormulaLexer.Kind;
import io.dcatalyst.common.formula.FormulaLexer.Token;
import io.dcatalyst.common.table.ColumnNames;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Builds the two sides of a formula, with R's precedence of operators. */
final class FormulaParser {
  static final int DEEPEST = 32;

  /** From the loosest to the tightest. Only {@code ^} is tighter, and it groups from the right. */
  private static final List<Set<String>> PRECEDENCE =
      List.of(
          Set.of("|"),
          Set.of("&"),
          Set.of("<", "<=", ">", ">=", "==", "!="),
          Set.of("+", "-"),
          Set.of("*", "/"),
          Set.of(":"));

  private static final int COMPARISONS = 2;

  private final FormulaText source;
  private final List<Token> tokens;

  /** Names match whatever their case, so each keeps the spelling that it first had. */
  private final Map<String, String> spellings = new HashMap<>();

  private int position;
  private int depth;

  FormulaParser(FormulaText source) {
    this.source = source;
    tokens = FormulaLexer.tokens(source);
  }

  Expression response() {
    if (peek().is("~") || peek().kind() == Kind.END) {
      throw source.mistake(peek().at(), "the response is missing; write it as in y ~ a + b");
    }
    Expression response = chain(0);
    if (!accept("~")) {
      throw unexpected("~, as in y ~ a + b");
    }
    return response;
  }

  Expression predictors() {
    Expression predictors = chain(0);
    if (peek().kind() != Kind.END) {
      throw unexpected("an operator such as +");
    }
    return predictors;
  }

  private Expression chain(int level) {
    if (level == PRECEDENCE.size()) {
      return signed();
    }
    List<Expression> parts = new ArrayList<>(List.of(chain(level + 1)));
    List<String> operators = new ArrayList<>();
    while (peek().kind() == Kind.SYMBOL && PRECEDENCE.get(level).contains(peek().text())) {
      if (level == COMPARISONS && !operators.isEmpty()) {
        throw source.mistake(peek().at(), "join two comparisons with &, as in a < x & x < b");
      }
      operators.add(next().text());
      parts.add(chain(level + 1));
    }
    return operators.isEmpty() ? parts.get(0) : new Expression.Chain(parts, operators);
  }

  /** Every recursion passes through here, so this is where the depth is counted. */
  private Expression signed() {
    Token first = peek();
    if (depth++ > DEEPEST) {
      throw source.mistake(first.at(), "it is nested deeper than the limit of " + DEEPEST);
    }
    Expression result;
    if (accept("-") || accept("+")) {
      result = new Expression.Prefix(first.at(), first.text(), signed());
    } else if (accept("!")) {
      result = new Expression.Prefix(first.at(), "!", chain(COMPARISONS));
    } else {
      result = atom();
      if (accept("^")) {
        result = new Expression.Chain(List.of(result, signed()), List.of("^"));
      }
    }
    depth--;
    return result;
  }

  private Expression atom() {
    Token token = peek();
    if (token.is("(")) {
      return call(token.at(), "");
    }
    return switch (token.kind()) {
      case NUMBER -> number(next());
      case QUOTED -> new Expression.Quoted(token.at(), next().text());
      case BACKTICKED -> name(next());
      case WORD -> word(next());
      case SYMBOL, END -> throw unexpected("a column's name");
    };
  }

  private Expression number(Token token) {
    double value = Double.parseDouble(token.text());
    if (Double.isInfinite(value)) {
      throw source.mistake(token.at(), "this number is too large");
    }
    return new Expression.Constant(token.at(), value, false);
  }

  private Expression word(Token token) {
    if (peek().is("(")) {
      return call(token.at(), token.text());
    }
    return switch (token.text()) {
      case "." -> new Expression.Dot(token.at());
      case "TRUE" -> new Expression.Constant(token.at(), 1, true);
      case "FALSE" -> new Expression.Constant(token.at(), 0, true);
      default -> name(token);
    };
  }

  private Expression name(Token token) {
    String key = ColumnNames.key(token.text());
    if (key.isEmpty()) {
      throw source.mistake(token.at(), "this name is empty");
    }
    return new Expression.Name(
        token.at(), spellings.computeIfAbsent(key, unused -> token.text().strip()));
  }

  private Expression call(int at, String function) {
    Token opening = next();
    List<Expression> arguments = new ArrayList<>();
    do {
      arguments.add(chain(0));
    } while (!function.isEmpty() && accept(","));
    if (!accept(")")) {
      throw peek().kind() == Kind.END
          ? source.mistake(opening.at(), "this ( is never closed")
          : unexpected("an operator or )");
    }
    return new Expression.Call(at, function, arguments);
  }

  private InputException unexpected(String wanted) {
    Token found = peek();
    if (found.kind() == Kind.END) {
      return source.mistake(found.at(), "it ends too early; expected " + wanted);
    }
    boolean splitName = found.kind() == Kind.WORD;
    return source.mistake(
        found.at(),
        "expected " + wanted + (splitName ? "; put an odd name in backticks: `odd name`" : ""));
  }

  private Token peek() {
    return tokens.get(position);
  }

  private Token next() {
    return tokens.get(position++);
  }

  private boolean accept(String symbol) {
    boolean found = peek().is(symbol);
    position += found ? 1 : 0;
    return found;
  }
}
