package io.dcatalyst.common.shard;

import io.dcatalyst.common.data.RowBuffer;
import java.util.function.IntUnaryOperator;

/** Copies some columns of a design, so that a pass over them costs nothing for the others. */
public final class Submatrix {
  private Submatrix() {}

  /** The features at these positions, as the design scales them, and its intercept. */
  public static Design of(Design design, FeatureIds features) {
    IntUnaryOperator positions = features.positions();
    Shard.Builder shard = Shard.builder();
    RowBuffer rows = new RowBuffer(shard::add);
    RowEntries entries = new RowEntries();
    for (int row = 0; row < design.rows(); row++) {
      design.read(row, entries);
      for (int k = 0; k < entries.count; k++) {
        int position = positions.applyAsInt(entries.features[k]);
        if (position >= 0 && entries.values[k] != 0) {
          rows.addEntry(position, entries.values[k]);
        }
      }
      rows.endRow(0);
    }
    rows.flush();
    WeightLayout whole = design.layout();
    WeightLayout layout = new WeightLayout(features.size(), whole.outputs(), whole.intercept());
    return new Design(shard.build(), 0, layout, null, design.workers());
  }
}
