package io.dcatalyst.agent.job;

import io.dcatalyst.common.data.Fingerprint;
import io.dcatalyst.common.data.RowBlock;
import io.dcatalyst.common.shard.Shard;

/** Builds a shard from blocks, and notes what went in. */
final class ShardReceiver {
  private static final double HEAP_WORTH_A_LOOK = 0.9;
  private static final double HEAP_FOR_ROWS = 0.8;

  private final Shard.Builder builder = Shard.builder();
  private final Fingerprint fingerprint = new Fingerprint();
  private long rows;

  void add(RowBlock block) {
    fingerprint.add(block);
    builder.add(block);
    rows += block.rows();
    // Left to the JVM, the error would strike any thread, or end an agent that is a service.
    if (heapInUse() > HEAP_WORTH_A_LOOK) {
      System.gc();
      if (heapInUse() > HEAP_FOR_ROWS) {
        throw new OutOfMemoryError("the rows fill the heap");
      }
    }
  }

  private static double heapInUse() {
    Runtime jvm = Runtime.getRuntime();
    return (double) (jvm.totalMemory() - jvm.freeMemory()) / (double) jvm.maxMemory();
  }

  long rows() {
    return rows;
  }

  String fingerprint() {
    return fingerprint.toString();
  }

  Shard build() {
    return builder.build();
  }
}
