package io.dcatalyst.agent.job;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.data.Fingerprint;
import io.dcatalyst.common.data.RowBlock;
import io.dcatalyst.common.data.SiteData;
import io.dcatalyst.common.frame.DataFrame;
import io.dcatalyst.common.frame.Legend;
import io.dcatalyst.common.shard.Shard;
import io.dcatalyst.engine.table.TableJob;
import io.dcatalyst.proto.Rows;
import org.jspecify.annotations.Nullable;

/** Builds a shard from blocks, or a frame if they are a table's, and notes what went in. */
final class ShardReceiver {
  private static final double HEAP_WORTH_A_LOOK = 0.9;
  private static final double HEAP_FOR_ROWS = 0.8;

  private final boolean isTable;
  private final Shard.Builder shard = Shard.builder();
  private final DataFrame.Builder frame = new DataFrame.Builder();
  private final Fingerprint fingerprint = new Fingerprint();
  private long rows;
  private @Nullable Legend legend;

  ShardReceiver(Job job) {
    isTable = TableJob.isTable(job.spec());
  }

  void add(Rows message) {
    if (message.getLegend().isEmpty()) {
      add(RowCodec.decode(message));
    } else {
      add(Legend.decode(message.getLegend()));
    }
  }

  void add(Legend last) {
    legend = last;
  }

  void add(RowBlock block) {
    fingerprint.add(block);
    if (isTable) {
      frame.add(block);
    } else {
      shard.add(block);
    }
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
    return legend == null ? fingerprint.toString() : legend.fingerprint(fingerprint.toString());
  }

  SiteData build() {
    if (isTable != (legend != null)) {
      throw new InputException("a table's rows, and no others, must end with a legend");
    }
    return legend == null ? shard.build() : frame.build(legend);
  }
}
