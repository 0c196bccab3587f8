package io.dcatalyst.common.data;

import java.util.Arrays;
import java.util.function.Consumer;

/** Collects rows, and passes them on as a block whenever there are enough. */
public final class RowBuffer {
  /** Keeps a block's arrays below the size that garbage collectors treat as huge. */
  static final int BLOCK_ENTRIES = 1 << 15;

  private static final int ENTRIES_PER_ROW = 8;

  private final int blockEntries;
  private final int blockRows;
  private final Consumer<RowBlock> sink;
  private double[] labels = new double[16];
  private int[] starts = new int[17];
  private int[] indices = new int[16];
  private double[] values = new double[16];
  private long[] sortKeys = {};
  private double[] sortValues = {};
  private int rows;
  private int entries;

  public RowBuffer(Consumer<RowBlock> sink) {
    this(BLOCK_ENTRIES, sink);
  }

  /** A block ends with the row that brings it to so many entries, or an eighth as many rows. */
  RowBuffer(int blockEntries, Consumer<RowBlock> sink) {
    this.blockEntries = blockEntries;
    this.blockRows = Math.max(1, blockEntries / ENTRIES_PER_ROW);
    this.sink = sink;
  }

  /** Adds to the open row. */
  public void addEntry(int index, double value) {
    reserve(1);
    indices[entries] = index;
    values[entries++] = value;
  }

  /** Sorts the open row by index, and returns an index that it holds twice, or −1. */
  public int sortRow() {
    for (int k = starts[rows] + 1; k < entries; k++) {
      if (indices[k] <= indices[k - 1]) {
        return sort(starts[rows], entries - starts[rows]);
      }
    }
    return -1;
  }

  private int sort(int start, int length) {
    if (sortKeys.length < length) {
      sortKeys = new long[length + length / 4];
      sortValues = new double[sortKeys.length];
    }
    for (int k = 0; k < length; k++) {
      sortKeys[k] = (long) indices[start + k] << 32 | k;
    }
    Arrays.sort(sortKeys, 0, length);
    System.arraycopy(values, start, sortValues, 0, length);
    for (int k = 0; k < length; k++) {
      indices[start + k] = (int) (sortKeys[k] >>> 32);
      values[start + k] = sortValues[(int) sortKeys[k]];
      if (k > 0 && indices[start + k] == indices[start + k - 1]) {
        return indices[start + k];
      }
    }
    return -1;
  }

  /** Closes the open row, whose indices must ascend. */
  public void endRow(double label) {
    if (rows == labels.length) {
      labels = Arrays.copyOf(labels, 2 * rows);
      starts = Arrays.copyOf(starts, 2 * rows + 1);
    }
    labels[rows++] = label;
    starts[rows] = entries;
    if (entries >= blockEntries || rows >= blockRows) {
      flush();
    }
  }

  void addRow(RowBlock block, int row) {
    int start = block.starts()[row];
    int length = block.starts()[row + 1] - start;
    reserve(length);
    System.arraycopy(block.indices(), start, indices, entries, length);
    System.arraycopy(block.values(), start, values, entries, length);
    entries += length;
    endRow(block.labels()[row]);
  }

  /** Passes on the rows that are left, if any. */
  public void flush() {
    if (rows == 0) {
      return;
    }
    RowBlock block =
        new RowBlock(
            Arrays.copyOf(labels, rows),
            Arrays.copyOf(starts, rows + 1),
            Arrays.copyOf(indices, entries),
            Arrays.copyOf(values, entries));
    rows = 0;
    entries = 0;
    if (indices.length > 4 * blockEntries) {
      // Long rows must not leave a long buffer behind for each of many agents.
      indices = new int[16];
      values = new double[16];
    }
    sink.accept(block);
  }

  private void reserve(int more) {
    if (entries + more > indices.length) {
      grow(Math.max(entries + more, entries + entries / 2));
    }
  }

  private void grow(int capacity) {
    indices = Arrays.copyOf(indices, capacity);
    values = Arrays.copyOf(values, capacity);
  }
}
