package io.dcatalyst.common.options;

import com.google.common.base.Joiner;
import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableSortedMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/** The method parameters that a user fixed with {@code --set}; as text, {@code a=1,b=2}. */
public record Overrides(ImmutableSortedMap<String, Double> values) {
  public static final Overrides NONE = new Overrides(ImmutableSortedMap.of());

  private static final Set<String> COUNTS =
      Set.of("inner_iterations", "outer_iterations", "gossip_rounds", "batch");

  public static Overrides parse(String text) {
    Map<String, Double> values = new TreeMap<>();
    for (String pair : Splitter.on(',').trimResults().omitEmptyStrings().split(text)) {
      List<String> sides = Splitter.on('=').trimResults().splitToList(pair);
      if (sides.size() != 2 || sides.get(0).isEmpty()) {
        throw new IllegalArgumentException("expected NAME=VALUE, such as delta=0.5");
      }
      values.put(sides.get(0), value(sides.get(0), sides.get(1)));
    }
    return new Overrides(ImmutableSortedMap.copyOf(values));
  }

  private static double value(String name, String text) {
    if (COUNTS.contains(name)) {
      return ValueType.parseNumber(
          text,
          v -> v >= 1 && v <= Integer.MAX_VALUE && v == Math.rint(v),
          "a whole number, 1 or more, for " + name);
    }
    return name.equals("delta")
        ? ValueType.parseNumber(text, v -> v >= 0, "a number, 0 or more, for delta")
        : ValueType.parseNumber(text, v -> v > 0, "a number above 0 for " + name);
  }

  Overrides and(Overrides later) {
    return new Overrides(ValueType.merged(values, later.values));
  }

  public boolean has(String name) {
    return values.containsKey(name);
  }

  /** The user's value, else the derived one, which may cost rounds and so is computed lazily. */
  public double number(String name, DoubleSupplier derived) {
    Double value = values.get(name);
    return value != null ? value : derived.getAsDouble();
  }

  // Written out, since linking a record's own would cost every agent's start 20 ms.
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Overrides that && values.equals(that.values);
  }

  @Override
  public int hashCode() {
    return values.hashCode();
  }

  @Override
  public String toString() {
    return Joiner.on(',').withKeyValueSeparator('=').join(values);
  }
}
