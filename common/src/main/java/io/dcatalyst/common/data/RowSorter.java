package io.dcatalyst.common.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A stable sort of rows by a function of their label, in bounded memory: what does not fit goes to
 * a temporary file in sorted runs, which are merged.
 */
final class RowSorter implements AutoCloseable {
  private static final int MAX_MERGED_RUNS = 128;
  private static final int RUN_BLOCK_ENTRIES = 1 << 12;
  private static final int SORTING_BYTES_PER_ROW = 32;

  private final DoubleUnaryOperator key;
  private final long memoryBytes;
  private final List<RowBlock> held = new ArrayList<>();
  private long heldBytes;
  private List<Run> runs = new ArrayList<>();
  private @Nullable Spill spill;

  private record Run(Spill file, long start, long end) {}

  RowSorter(DoubleUnaryOperator key, long memoryBytes) {
    this.key = key;
    this.memoryBytes = memoryBytes;
  }

  void add(RowBlock block) {
    held.add(block);
    heldBytes += Spill.bytes(block) + (long) SORTING_BYTES_PER_ROW * block.rows();
    if (heldBytes > memoryBytes) {
      runs.add(writeRun(this::drainHeld));
    }
  }

  /** Hands over every row, as its block and its position there. */
  void drain(ObjIntConsumer<RowBlock> sink) {
    if (runs.isEmpty()) {
      drainHeld(sink);
      return;
    }
    runs.add(writeRun(this::drainHeld));
    while (runs.size() > MAX_MERGED_RUNS) {
      List<Run> longer = new ArrayList<>();
      for (int i = 0; i < runs.size(); i += MAX_MERGED_RUNS) {
        List<Run> group = runs.subList(i, Math.min(i + MAX_MERGED_RUNS, runs.size()));
        longer.add(writeRun(out -> merge(group, out)));
      }
      runs = longer;
    }
    merge(runs, sink);
  }

  private Run writeRun(Consumer<ObjIntConsumer<RowBlock>> rows) {
    if (spill == null) {
      spill = new Spill();
    }
    long start = spill.size();
    RowBuffer buffer = new RowBuffer(RUN_BLOCK_ENTRIES, spill::append);
    rows.accept(buffer::addRow);
    buffer.flush();
    return new Run(spill, start, spill.size());
  }

  private void drainHeld(ObjIntConsumer<RowBlock> sink) {
    int count = held.stream().mapToInt(RowBlock::rows).sum();
    RowBlock[] blockOf = new RowBlock[count];
    int[] rowOf = new int[count];
    double[] keys = new double[count];
    int next = 0;
    for (RowBlock block : held) {
      for (int row = 0; row < block.rows(); row++, next++) {
        blockOf[next] = block;
        rowOf[next] = row;
        keys[next] = key.applyAsDouble(block.labels()[row]);
      }
    }
    Arrays.sort(keys);
    // A search finds the same place for equal keys, so the place ranks them; position breaks ties.
    long[] order = new long[count];
    for (int i = 0; i < count; i++) {
      long rank = Arrays.binarySearch(keys, key.applyAsDouble(blockOf[i].labels()[rowOf[i]]));
      order[i] = rank << 32 | i;
    }
    Arrays.sort(order);
    for (long ranked : order) {
      sink.accept(blockOf[(int) ranked], rowOf[(int) ranked]);
    }
    held.clear();
    heldBytes = 0;
  }

  private void merge(List<Run> sorted, ObjIntConsumer<RowBlock> sink) {
    PriorityQueue<Cursor> heads =
        new PriorityQueue<>(
            Comparator.comparingDouble(Cursor::key).thenComparingLong(head -> head.run.start()));
    sorted.stream().filter(run -> run.start() < run.end()).map(Cursor::new).forEach(heads::add);
    while (!heads.isEmpty()) {
      Cursor head = heads.remove();
      double smallest = head.key();
      boolean more;
      do {
        sink.accept(head.block, head.row);
        more = head.advance();
      } while (more && head.key() == smallest);
      if (more) {
        heads.add(head);
      }
    }
  }

  private final class Cursor {
    final Run run;
    long position;
    RowBlock block;
    int row;

    Cursor(Run run) {
      this.run = run;
      position = run.start();
      block = run.file().read(position);
    }

    double key() {
      return key.applyAsDouble(block.labels()[row]);
    }

    boolean advance() {
      if (++row < block.rows()) {
        return true;
      }
      position += Spill.bytes(block);
      if (position == run.end()) {
        return false;
      }
      block = run.file().read(position);
      row = 0;
      return true;
    }
  }

  @Override
  public void close() {
    if (spill != null) {
      spill.close();
    }
  }
}
