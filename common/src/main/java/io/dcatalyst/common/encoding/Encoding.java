package io.dcatalyst.common.encoding;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Turns a table's rows into a model's features. Immutable, and stored in {@code model.json}. */
public interface Encoding {
  /** Takes a row's features in ascending order, numbered from 1 as in {@code model.txt}. */
  @FunctionalInterface
  interface FeatureSink {
    void add(int index, double value);
  }

  /** The columns that scoring a row needs. */
  List<Variable> inputs();

  /** The column that predictions can be compared with. A class's label is its value there. */
  Optional<Variable> target();

  /** The names of the features, in order. */
  List<String> features();

  /**
   * Hands over the features of one row.
   *
   * @param values one for each of the {@link #inputs}
   * @return the offset to add to its scores, or NaN if it cannot be scored
   */
  double encode(double[] values, FeatureSink sink);

  /** A regression's prediction for a score. */
  default double response(double score) {
    return score;
  }

  /** Whether a prediction needs more than the features: an offset, or a {@link #response}. */
  boolean needsMoreThanFeatures();

  /** A tree for {@link Json}, whose {@code type} tells which class reads it. */
  Map<String, Object> asJson();
}
