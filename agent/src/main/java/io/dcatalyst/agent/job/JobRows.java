package io.dcatalyst.agent.job;

import io.dcatalyst.agent.checkpoint.StorageException;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.data.SiteData;
import io.dcatalyst.common.frame.DataSource;
import org.jspecify.annotations.Nullable;

/** A job's rows: those that were loaded, or after a restart those that are read again. */
final class JobRows {
  private final AgentSetup setup;
  private final Job job;
  private final JobRecord record;
  private volatile @Nullable SiteData shard;

  JobRows(AgentSetup setup, Job job, JobRecord record, @Nullable SiteData loaded) {
    this.setup = setup;
    this.job = job;
    this.record = record;
    shard = loaded;
  }

  /** Called on the job's thread, so that the links already live while the rows are read. */
  SiteData get() {
    SiteData rows = shard;
    if (rows == null) {
      rows = readAgain();
      shard = record.isReleased() ? null : rows;
    }
    return rows;
  }

  private SiteData readAgain() {
    DataSource ownData = job.ownData() ? setup.ownData() : null;
    ShardReceiver receiver = new ShardReceiver(job);
    String problem = "its rows are no longer those that the job began with";
    try {
      if (ownData != null) {
        OwnData.read(ownData, job, setup, receiver::add, receiver::add);
      } else {
        ShardFile.read(setup.folder().shard(), receiver::add);
      }
    } catch (InputException e) {
      problem = String.valueOf(e.getMessage());
    }
    if (!receiver.fingerprint().equals(record.stored().getRowsFingerprint())) {
      throw new StorageException("cannot rejoin: " + problem);
    }
    return receiver.build();
  }

  /** Frees the memory. A later process can still read them. */
  void drop() {
    shard = null;
  }

  void delete() {
    drop();
    setup.folder().shard().toFile().delete();
  }
}
