package io.dcatalyst.common.options;

import com.google.common.collect.ImmutableSortedMap;
import io.dcatalyst.common.io.DecimalParser;
import io.dcatalyst.common.io.Decimals;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;

/**
 * The weight of each class's rows, with 1 for the rest; or none for "balanced".
 *
 * @param byLabel of the classes that are numbers
 * @param byName of those that are text, as only a table's can be
 */
public record ClassWeights(
    ImmutableSortedMap<Double, Double> byLabel, ImmutableSortedMap<String, Double> byName) {
  private static final String EXPECTED = "balanced, or LABEL=WEIGHT pairs such as 1=5,-1=1";

  static ClassWeights parse(String text) {
    Map<Double, Double> byLabel = new TreeMap<>();
    Map<String, Double> byName = new TreeMap<>();
    for (String pair :
        text.strip().equals("balanced") ? List.<String>of() : CommaList.split(text)) {
      // A class may be called <=50K.
      int sign = pair.lastIndexOf('=');
      if (sign <= 0) {
        throw new IllegalArgumentException("expected " + EXPECTED);
      }
      String name = pair.substring(0, sign).strip();
      double weight =
          ValueType.parseNumber(pair.substring(sign + 1), w -> w > 0, "weights above 0");
      OptionalDouble label = DecimalParser.parse(name);
      if ((label.isPresent()
              ? byLabel.put(label.getAsDouble() + 0.0, weight)
              : byName.put(name, weight))
          != null) {
        throw new IllegalArgumentException(
            "label "
                + (label.isPresent() ? Decimals.shortest(label.getAsDouble()) : name)
                + " comes twice");
      }
    }
    return new ClassWeights(ImmutableSortedMap.copyOf(byLabel), ImmutableSortedMap.copyOf(byName));
  }

  public boolean balanced() {
    return byLabel.isEmpty() && byName.isEmpty();
  }

  @Override
  public String toString() {
    List<String> pairs = new ArrayList<>();
    byLabel.forEach((label, weight) -> pairs.add(Decimals.shortest(label) + "=" + weight));
    byName.forEach((name, weight) -> pairs.add(name + "=" + weight));
    return balanced() ? "balanced" : CommaList.join(pairs);
  }
}
