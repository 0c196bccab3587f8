package io.dcatalyst.common.encoding;

import io.dcatalyst.common.io.DecimalParser;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/** The values that a categorical column takes, in order. Immutable. */
public final class Levels {
  public static final int MOST = 50_000;

  /** The {@link #position} of a value that is none of the levels. */
  public static final int UNSEEN = -1;

  public static final Levels NONE = new Levels(List.of());

  private static final Comparator<String> BY_CODE_POINT =
      Comparator.comparing(text -> text.codePoints().toArray(), Arrays::compare);

  private final List<String> names;
  private final Map<String, Integer> positions = new HashMap<>();

  /** In the order given. */
  public Levels(List<String> names) {
    this.names = List.copyOf(names);
    for (int i = 0; i < names.size(); i++) {
      positions.putIfAbsent(key(names.get(i)), i);
    }
  }

  /** Each value once. If all are numbers they sort by value, and otherwise by code point. */
  public static Levels of(Collection<String> values) {
    Map<String, String> spellings = new HashMap<>();
    values.forEach(
        value -> spellings.merge(key(value), value, BinaryOperator.minBy(BY_CODE_POINT)));
    List<String> names = new ArrayList<>(spellings.values());
    if (names.stream().allMatch(name -> DecimalParser.parse(name).isPresent())) {
      names.sort(
          Comparator.<String>comparingDouble(Double::parseDouble).thenComparing(BY_CODE_POINT));
    } else if (names.stream().allMatch(Levels::isTruthValue)) {
      names.sort(String.CASE_INSENSITIVE_ORDER);
    } else {
      names.sort(BY_CODE_POINT);
    }
    return new Levels(names);
  }

  /** Every format spells true and false its own way. */
  private static String key(String value) {
    return isTruthValue(value) ? value.toLowerCase(Locale.ROOT) : value;
  }

  private static boolean isTruthValue(String value) {
    return value.equalsIgnoreCase("true") || value.equalsIgnoreCase("false");
  }

  public List<String> names() {
    return names;
  }

  public int size() {
    return names.size();
  }

  public int position(String value) {
    return positions.getOrDefault(key(value), UNSEEN);
  }

  /** The first two levels that differ only in case, or none. */
  public List<String> caseVariants() {
    Map<String, String> seen = new HashMap<>();
    for (String name : names) {
      String earlier = seen.putIfAbsent(name.toLowerCase(Locale.ROOT), name);
      if (earlier != null) {
        return List.of(earlier, name);
      }
    }
    return List.of();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Levels that && names.equals(that.names);
  }

  @Override
  public int hashCode() {
    return names.hashCode();
  }

  @Override
  public String toString() {
    return names.toString();
  }
}
