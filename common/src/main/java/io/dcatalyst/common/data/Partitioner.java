package io.dcatalyst.common.data;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleToIntFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ObjIntConsumer;

/**
 * Deals rows out to agents. It reads its input once, so a pipe will do, and its heap does not grow
 * with the input. The same rows, agents and seed give the same blocks.
 */
public final class Partitioner {
  /** Entries waiting for all agents together: with many agents, blocks get smaller. */
  private static final int WAITING_ENTRIES = 1 << 20;

  private static final long MAX_SORTING_BYTES = 256L << 20;

  private final RowBuffer[] buffers;
  private final long[] rowsByAgent;
  private final Fingerprint fingerprint = new Fingerprint();
  private long rows;

  private Partitioner(int agents, ShardSink sink) {
    int blockEntries = Math.min(RowBuffer.BLOCK_ENTRIES, WAITING_ENTRIES / agents);
    buffers = new RowBuffer[agents];
    Arrays.setAll(buffers, i -> new RowBuffer(blockEntries, block -> sink.accept(i, block)));
    rowsByAgent = new long[agents];
  }

  /** Calls {@code sink} on the calling thread, so a slow sink slows the reading. */
  public static DataSummary deal(
      RowSource source, Partition partition, int agents, long seed, ShardSink sink) {
    long sortingBytes = Math.min(MAX_SORTING_BYTES, Runtime.getRuntime().maxMemory() / 8);
    return deal(source, partition, agents, seed, sink, sortingBytes);
  }

  static DataSummary deal(
      RowSource source,
      Partition partition,
      int agents,
      long seed,
      ShardSink sink,
      long sortingBytes) {
    Partitioner dealer = new Partitioner(agents, sink);
    List<String> notes =
        switch (partition) {
          case SHUFFLED -> dealer.shuffle(source, seed);
          // N is known only at the end, so the rows must be kept: a sort with all keys equal.
          case CONTIGUOUS -> dealer.cut(source, label -> 0, sortingBytes);
          case BY_LABEL -> dealer.cut(source, label -> label + 0.0, sortingBytes);
        };
    return dealer.finish(notes);
  }

  /** Deals each row to the agent that its label stands for. */
  public static DataSummary route(
      RowSource source, DoubleToIntFunction agentOf, int agents, ShardSink sink) {
    Partitioner dealer = new Partitioner(agents, sink);
    return dealer.finish(
        source.read(
            block -> {
              dealer.fingerprint.add(block);
              dealer.rows += block.rows();
              for (int row = 0; row < block.rows(); row++) {
                dealer.give(agentOf.applyAsInt(block.labels()[row]), block, row);
              }
            }));
  }

  private DataSummary finish(List<String> notes) {
    for (RowBuffer buffer : buffers) {
      buffer.flush();
    }
    return new DataSummary(rows, rowsByAgent, fingerprint.toString(), List.copyOf(notes));
  }

  private List<String> shuffle(RowSource source, long seed) {
    Random random = new Random(seed * 0x9E3779B97F4A7C15L);
    int[] order = new int[buffers.length];
    Arrays.setAll(order, i -> i);
    return source.read(
        block -> {
          fingerprint.add(block);
          for (int row = 0; row < block.rows(); row++) {
            // One step of a Fisher-Yates shuffle that starts over every m rows.
            int turn = (int) (rows++ % order.length);
            int pick = turn + random.nextInt(order.length - turn);
            int agent = order[pick];
            order[pick] = order[turn];
            order[turn] = agent;
            give(agent, block, row);
          }
        });
  }

  private List<String> cut(RowSource source, DoubleUnaryOperator key, long sortingBytes) {
    try (RowSorter sorter = new RowSorter(key, sortingBytes)) {
      List<String> notes =
          source.read(
              block -> {
                fingerprint.add(block);
                rows += block.rows();
                sorter.add(block);
              });
      sorter.drain(new Cutter());
      return notes;
    }
  }

  private final class Cutter implements ObjIntConsumer<RowBlock> {
    private int agent;
    private long position;

    @Override
    public void accept(RowBlock block, int row) {
      while (position >= (agent + 1) * rows / buffers.length) {
        buffers[agent++].flush();
      }
      position++;
      give(agent, block, row);
    }
  }

  private void give(int agent, RowBlock block, int row) {
    rowsByAgent[agent]++;
    buffers[agent].addRow(block, row);
  }
}
