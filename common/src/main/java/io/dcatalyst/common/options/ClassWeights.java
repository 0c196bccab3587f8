package io.dcatalyst.common.options;

import static java.util.stream.Collectors.joining;

import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableSortedMap;
import io.dcatalyst.common.io.Decimals;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The weight of each class's rows: by label, with 1 for the rest, or none for "balanced". */
public record ClassWeights(ImmutableSortedMap<Double, Double> byLabel) {
  private static final String EXPECTED = "balanced, or LABEL=WEIGHT pairs such as 1=5,-1=1";

  static ClassWeights parse(String text) {
    Map<Double, Double> byLabel = new TreeMap<>();
    if (!text.strip().equals("balanced")) {
      for (String pair : Splitter.on(',').split(text)) {
        List<String> sides = Splitter.on('=').splitToList(pair);
        if (sides.size() != 2) {
          throw new IllegalArgumentException("expected " + EXPECTED);
        }
        double label = ValueType.parseNumber(sides.get(0), any -> true, EXPECTED);
        double weight = ValueType.parseNumber(sides.get(1), w -> w > 0, "weights above 0");
        if (byLabel.put(label, weight) != null) {
          throw new IllegalArgumentException("label " + Decimals.shortest(label) + " comes twice");
        }
      }
    }
    return new ClassWeights(ImmutableSortedMap.copyOf(byLabel));
  }

  public boolean balanced() {
    return byLabel.isEmpty();
  }

  @Override
  public String toString() {
    return balanced()
        ? "balanced"
        : byLabel.entrySet().stream()
            .map(pair -> Decimals.shortest(pair.getKey()) + "=" + pair.getValue())
            .collect(joining(","));
  }
}
