package io.dcatalyst.common.settings;

import static java.util.stream.Collectors.joining;

import com.google.common.base.Splitter;
import java.util.List;
import java.util.function.DoublePredicate;

/** The strengths to try for one penalty: a number, a list, or none for an automatic path. */
public record Values(List<Double> list) {
  public static final Values AUTOMATIC = new Values(List.of());

  public Values {
    list = List.copyOf(list);
  }

  public static Values of(double value) {
    return new Values(List.of(value));
  }

  static Option<Values> option(String name, DoublePredicate allowed, String number) {
    String expected = number + "; or, with --cv, a list of them or auto";
    return new Option<>(
        name,
        text ->
            text.equals("auto")
                ? AUTOMATIC
                : new Values(
                    Splitter.on(',')
                        .splitToStream(text)
                        .map(item -> Parsers.parseNumber(item, allowed, expected))
                        .toList()),
        Values::toString);
  }

  public boolean automatic() {
    return list.isEmpty();
  }

  public boolean single() {
    return list.size() == 1;
  }

  public boolean anyPositive() {
    return automatic() || list.stream().anyMatch(value -> value > 0);
  }

  @Override
  public String toString() {
    return automatic() ? "auto" : list.stream().map(String::valueOf).collect(joining(","));
  }
}
