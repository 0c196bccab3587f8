package io.dcatalyst.common.options;

import static com.google.common.base.Preconditions.checkState;
import static java.util.stream.Collectors.joining;

import com.google.common.base.Splitter;
import java.util.List;
import java.util.function.DoublePredicate;

/** The strengths to try for one penalty: a number, a list, or none for an automatic path. */
public record StrengthList(List<Double> list) {
  public static final StrengthList AUTOMATIC = new StrengthList(List.of());

  static final ValueType<StrengthList> NOT_NEGATIVE = type(v -> v >= 0, "a number, 0 or more");
  static final ValueType<StrengthList> POSITIVE = type(v -> v > 1e-100, "a number above 0");

  public StrengthList {
    // Adding 0 turns -0.0 into 0.0, so that equal strengths have equal text.
    list = list.stream().map(value -> value + 0.0).toList();
  }

  public static StrengthList of(double value) {
    return new StrengthList(List.of(value));
  }

  private static ValueType<StrengthList> type(DoublePredicate allowed, String number) {
    String expected = number + "; or, with --cv, a list of them or auto";
    return ValueType.of(text -> parse(text, expected))
        .allowing(
            strengths ->
                strengths.list.stream().allMatch(v -> Double.isFinite(v) && allowed.test(v)),
            expected);
  }

  private static StrengthList parse(String text, String expected) {
    return text.strip().equals("auto")
        ? AUTOMATIC
        : new StrengthList(
            Splitter.on(',')
                .splitToStream(text)
                .map(item -> ValueType.parseNumber(item, any -> true, expected))
                .toList());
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
