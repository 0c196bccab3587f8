package io.dcatalyst.common.options;

import java.math.BigDecimal;
import java.util.function.DoublePredicate;
import java.util.function.Function;

/** The kinds of value that settings take. */
final class Parsers {
  private Parsers() {}

  static Option<String> text(String name) {
    return new Option<>(name, Function.identity(), Function.identity());
  }

  static Option<String> choice(String name, String one, String other) {
    return new Option<>(
        name,
        text -> {
          if (!text.equals(one) && !text.equals(other)) {
            throw new IllegalArgumentException("expected " + one + " or " + other);
          }
          return text;
        },
        Function.identity());
  }

  static Option<Boolean> flag(String name) {
    return new Option<>(
        name,
        text ->
            switch (text) {
              case "true" -> true;
              case "false" -> false;
              default -> throw new IllegalArgumentException("expected true or false");
            },
        String::valueOf);
  }

  static Option<Double> number(String name, DoublePredicate allowed, String expected) {
    return new Option<>(name, text -> parseNumber(text, allowed, expected), String::valueOf);
  }

  static double parseNumber(String text, DoublePredicate allowed, String expected) {
    double value;
    try {
      // Unlike Double.parseDouble, this refuses NaN, 1f and 0x1p3.
      value = new BigDecimal(text.strip()).doubleValue();
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException("expected " + expected, e);
    }
    if (!Double.isFinite(value) || !allowed.test(value)) {
      throw new IllegalArgumentException("expected " + expected);
    }
    return value;
  }

  static Option<Long> whole(String name, long least, long most, String expected) {
    return new Option<>(
        name,
        text -> {
          BigDecimal value;
          try {
            value = new BigDecimal(text);
            long exact = value.longValueExact();
            if (least <= exact && exact <= most) {
              return exact;
            }
          } catch (NumberFormatException | ArithmeticException e) {
            throw new IllegalArgumentException("expected " + expected, e);
          }
          throw new IllegalArgumentException("expected " + expected);
        },
        String::valueOf);
  }
}
