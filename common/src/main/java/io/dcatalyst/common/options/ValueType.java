package io.dcatalyst.common.options;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSortedMap;
import io.dcatalyst.common.io.Durations;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A kind of value that options take. Its functions refuse with an {@link IllegalArgumentException}
 * that says what they expected.
 *
 * @param reader of what a user types
 * @param parser of the stored text, which is what a user types unless {@link #typedAs} says more
 * @param printer the parser's inverse
 * @param check passes on a value that is allowed, whether it was parsed or a program gave it
 * @param merger joins the values of an option that may be repeated; otherwise the last one holds
 * @param choices what a shell offers
 */
public record ValueType<T>(
    Form form,
    Function<String, T> reader,
    Function<String, T> parser,
    Function<T, String> printer,
    UnaryOperator<T> check,
    @Nullable BinaryOperator<T> merger,
    List<String> choices) {

  /** What follows the flag on a command line. */
  public enum Form {
    NOTHING,
    TEXT,
    /** A path, which a shell completes and whose file a deployment takes along. */
    FILE
  }

  public static <T> ValueType<T> of(Function<String, T> parser, Function<T, String> printer) {
    return new ValueType<>(Form.TEXT, parser, parser, printer, value -> value, null, List.of());
  }

  /** Printed by {@code toString}. */
  public static <T> ValueType<T> of(Function<String, T> parser) {
    return of(parser, String::valueOf);
  }

  public ValueType<T> allowing(Predicate<T> allowed, String expected) {
    UnaryOperator<T> stricter =
        value -> {
          if (!allowed.test(check.apply(value))) {
            throw new IllegalArgumentException("expected " + expected);
          }
          return value;
        };
    return new ValueType<>(form, reader, parser, printer, stricter, merger, choices);
  }

  public ValueType<T> typedAs(Form typed, Function<String, T> read) {
    return new ValueType<>(typed, read, parser, printer, check, merger, choices);
  }

  public ValueType<T> repeatable(BinaryOperator<T> merge) {
    return new ValueType<>(form, reader, parser, printer, check, merge, choices);
  }

  private ValueType<T> offering(List<String> words) {
    return new ValueType<>(form, reader, parser, printer, check, merger, words);
  }

  /** Without its outer spaces. */
  public static ValueType<String> text() {
    return of(String::strip);
  }

  public static ValueType<String> choice(String... words) {
    List<String> all = List.of(words);
    int last = words.length - 1;
    return text()
        .allowing(all::contains, String.join(", ", all.subList(0, last)) + " or " + words[last])
        .offering(all);
  }

  public static ValueType<Boolean> flag() {
    ValueType<Boolean> stored = of(ValueType::parseBoolean);
    return stored.typedAs(Form.NOTHING, stored.parser);
  }

  public static ValueType<Path> path() {
    ValueType<Path> stored = of(Path::of);
    return stored.typedAs(Form.FILE, stored.parser);
  }

  public static ValueType<Duration> duration() {
    return of(Durations::parse, Durations::format);
  }

  public static ValueType<Double> number(DoublePredicate allowed, String expected) {
    return of(text -> parseNumber(text, any -> true, expected))
        .allowing(value -> Double.isFinite(value) && allowed.test(value), expected);
  }

  public static ValueType<Long> whole(long least, long most, String expected) {
    return of(text -> parseWhole(text, expected))
        .allowing(value -> least <= value && value <= most, expected);
  }

  /** {@code A,B}, and repeatable. A name's own comma is written {@code \,}. */
  public static ValueType<List<String>> names() {
    return of(CommaList::split, CommaList::join)
        .allowing(names -> !names.isEmpty() && !names.contains(""), "names such as A,B")
        .repeatable((a, b) -> ImmutableList.<String>builder().addAll(a).addAll(b).build());
  }

  /** One {@code NAME=VALUE} each time that it is given. The value may hold any character. */
  public static ValueType<Map<String, String>> pairs() {
    return of(
            text -> parsePairs(CommaList.split(text)),
            pairs -> CommaList.join(pairs.entrySet().stream().map(Object::toString).toList()))
        .typedAs(Form.TEXT, text -> parsePairs(List.of(text)))
        .repeatable(ValueType::merged);
  }

  /** Where both have a name, the later value holds. */
  static <V> ImmutableSortedMap<String, V> merged(Map<String, V> earlier, Map<String, V> later) {
    Map<String, V> all = new TreeMap<>(earlier);
    all.putAll(later);
    return ImmutableSortedMap.copyOf(all);
  }

  private static Map<String, String> parsePairs(List<String> items) {
    Map<String, String> pairs = Map.of();
    for (String item : items) {
      int sign = item.indexOf('=');
      if (sign < 0 || item.substring(0, sign).isBlank()) {
        throw new IllegalArgumentException("expected NAME=VALUE");
      }
      pairs =
          merged(pairs, Map.of(item.substring(0, sign).strip(), item.substring(sign + 1).strip()));
    }
    return pairs;
  }

  private static boolean parseBoolean(String text) {
    return switch (text.strip().toLowerCase(Locale.ROOT)) {
      case "true" -> true;
      case "false" -> false;
      default -> throw new IllegalArgumentException("expected true or false");
    };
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

  private static long parseWhole(String text, String expected) {
    try {
      return new BigDecimal(text.strip()).longValueExact();
    } catch (NumberFormatException | ArithmeticException e) {
      throw new IllegalArgumentException("expected " + expected, e);
    }
  }
}
