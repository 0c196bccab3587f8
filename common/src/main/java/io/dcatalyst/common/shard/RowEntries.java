package io.dcatalyst.common.shard;

import java.util.Arrays;

/** A reusable buffer for one row: features counted from 0, ascending, and their values. */
public final class RowEntries {
  public int count;
  public int[] features = new int[16];
  public double[] values = new double[16];

  public void reserve(int capacity) {
    if (capacity > features.length) {
      features = Arrays.copyOf(features, 2 * capacity);
      values = Arrays.copyOf(values, 2 * capacity);
    }
  }
}
