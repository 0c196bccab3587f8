package io.dcatalyst.common.shard;

import java.util.Optional;

/**
 * What a table may say of each row besides its features and its label.
 *
 * @param weights multiply the rows' losses
 * @param offsets are added to the rows' scores
 * @param groups whole numbers, equal for rows that must stay in one fold
 */
public record RowAttributes(
    Optional<double[]> weights, Optional<double[]> offsets, Optional<double[]> groups) {
  public static final RowAttributes NONE =
      new RowAttributes(Optional.empty(), Optional.empty(), Optional.empty());

  public double weight(int row) {
    return weights.isPresent() ? weights.get()[row] : 1;
  }
}
