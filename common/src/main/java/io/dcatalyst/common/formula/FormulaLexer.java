package io.dcatalyst.common.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Cuts a formula into tokens. */
final class FormulaLexer {
  private static final Pattern NUMBER =
      Pattern.compile("(?:[0-9]+\\.?[0-9]*|\\.[0-9]+)(?:[eE][-+]?[0-9]+)?");
  private static final Pattern SYMBOL = Pattern.compile("[<>=!]=|\\*\\*|[-+*/^:~(),<>!&|]");

  enum Kind {
    WORD,
    BACKTICKED,
    QUOTED,
    NUMBER,
    SYMBOL,
    END
  }

  /** {@code text} is without quotes and escapes. */
  record Token(Kind kind, String text, int at) {
    boolean is(String symbol) {
      return kind == Kind.SYMBOL && text.equals(symbol);
    }
  }

  private final FormulaText source;
  private final String text;
  private final List<Token> tokens = new ArrayList<>();
  private int at;

  private FormulaLexer(FormulaText source) {
    this.source = source;
    text = source.text();
  }

  /** The last token is the end. */
  static List<Token> tokens(FormulaText source) {
    return new FormulaLexer(source).scan();
  }

  private List<Token> scan() {
    while (at < text.length()) {
      char next = text.charAt(at);
      if (Character.isWhitespace(next) || Character.isSpaceChar(next)) {
        at++;
      } else if (next == '`' || next == '"' || next == '\'') {
        quoted(next);
      } else if (!take(NUMBER, Kind.NUMBER)
          && !take(RSpelling.NAME, Kind.WORD)
          && !take(SYMBOL, Kind.SYMBOL)) {
        throw source.mistake(
            at,
            next == '='
                ? "write ~ after the response and == to compare; arguments have no names"
                : "this character has no meaning here; put an odd name in backticks: `odd name`");
      }
    }
    tokens.add(new Token(Kind.END, "", at));
    return tokens;
  }

  private boolean take(Pattern pattern, Kind kind) {
    Matcher match = pattern.matcher(text).region(at, text.length());
    if (!match.lookingAt()) {
      return false;
    }
    tokens.add(new Token(kind, match.group().replace("**", "^"), at));
    at = match.end();
    return true;
  }

  private void quoted(char quote) {
    int start = at++;
    StringBuilder content = new StringBuilder();
    for (; at < text.length() && text.charAt(at) != quote; at++) {
      if (text.charAt(at) == '\\' && at + 1 < text.length()) {
        at++;
      }
      content.append(text.charAt(at));
    }
    if (at++ == text.length()) {
      throw source.mistake(start, "this " + quote + " is never closed");
    }
    tokens.add(new Token(quote == '`' ? Kind.BACKTICKED : Kind.QUOTED, content.toString(), start));
  }
}
