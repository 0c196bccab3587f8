package io.dcatalyst.common.shard;

import io.dcatalyst.common.kernel.Workers;
import java.util.stream.IntStream;

/** A design less a number in each of some columns. Its other columns stay as sparse as they are. */
public final class ShiftedRows extends RowView {
  private final Design design;
  private final double[] shifts;
  private final int[] shifted;

  /** {@code shifts} has a number for each column, the intercept's too. */
  public ShiftedRows(Design design, double[] shifts) {
    this.design = design;
    this.shifts = shifts;
    shifted = IntStream.range(0, shifts.length).filter(c -> shifts[c] != 0).toArray();
  }

  @Override
  public WeightLayout layout() {
    return design.layout();
  }

  @Override
  public int rows() {
    return design.rows();
  }

  @Override
  public Workers workers() {
    return design.workers();
  }

  /** Entries that the row lacked come last. */
  @Override
  void read(int row, RowEntries into) {
    design.read(row, into);
    int stored = into.count;
    into.reserve(stored + shifted.length);
    int k = 0;
    for (int column : shifted) {
      while (k < stored && into.features[k] < column) {
        k++;
      }
      if (k < stored && into.features[k] == column) {
        into.values[k] -= shifts[column];
      } else {
        into.features[into.count] = column;
        into.values[into.count++] = -shifts[column];
      }
    }
  }
}
