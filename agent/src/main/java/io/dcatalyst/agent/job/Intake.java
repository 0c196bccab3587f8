package io.dcatalyst.agent.job;

import io.dcatalyst.common.data.Fingerprint;
import io.dcatalyst.common.data.RowBlock;
import io.dcatalyst.common.shard.Shard;

/** Builds a shard from blocks, and notes what went in. */
final class Intake {
  private final Shard.Builder builder = Shard.builder();
  private final Fingerprint fingerprint = new Fingerprint();
  private long rows;

  void add(RowBlock block) {
    fingerprint.add(block);
    builder.add(block);
    rows += block.rows();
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
