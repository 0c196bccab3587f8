package io.dcatalyst.common.options;

import static com.google.common.base.Preconditions.checkState;
import static java.util.stream.Collectors.joining;

import com.google.common.base.Splitter;
import java.util.List;
import java.util.function.DoublePredicate;

/** The strengths to try for one penalty: a number, a list, or none for an automatic path. */
public record StrengthList(List<Double> list) {
  public static final StrengthList AUTOMATIC = new StrengthList(List.of());

  public StrengthList {
    list = List.copyOf(list);
  }

  public static StrengthList of(double value) {
    return new StrengthList(List.of(value));
  }

  static Option<StrengthList> option(String name, DoublePredicate allowed, String number) {
    String expected = number + "; or, with --cv, a list of them or auto";
    return new Option<>(
        name,
        text ->
            text.equals("auto")
                ? AUTOMATIC
                : new StrengthList(
                    Splitter.on(',')
                        .splitToStream(text)
                        .map(item -> Parsers.parseNumber(item, allowed, expected))
                        .toList()),
        StrengthList::toString);
  }

  public boolean automatic() {
    return list.isEmpty();
  }

  public boolean single() {
    return list.size() == 1;
  }

  /** Of a list that is {@link #single}. */
  public double only() {
    checkState(single());
    return list.get(0);
  }

  public boolean anyPositive() {
    return automatic() || list.stream().anyMatch(value -> value > 0);
  }

  @Override
  public String toString() {
    return automatic() ? "auto" : list.stream().map(String::valueOf).collect(joining(","));
  }
}
