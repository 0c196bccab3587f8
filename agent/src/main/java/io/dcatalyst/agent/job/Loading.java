package io.dcatalyst.agent.job;

import io.dcatalyst.agent.audit.AuditEntry.Result;
import io.dcatalyst.agent.recovery.JobRunner;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.data.RowBlock;
import io.dcatalyst.common.data.SiteData;
import io.dcatalyst.common.frame.DataSource;
import io.dcatalyst.common.frame.Legend;
import io.dcatalyst.common.io.FileErrors;
import io.dcatalyst.proto.LoadReply;
import io.dcatalyst.proto.Rows;
import io.dcatalyst.proto.StoredJob;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A job whose rows are coming in. One thread at a time adds and finishes; any may close. */
public final class Loading implements AgentControl.Upload {
  private final Agent agent;
  private final AgentSetup setup;
  private final Job job;
  private final JobGuard guard;
  private final List<String> notes = new ArrayList<>();
  private final @Nullable ShardFile file;
  private volatile @Nullable ShardReceiver receiver;
  private volatile boolean installed;

  Loading(Agent agent, AgentSetup setup, Job job, JobGuard guard) {
    this.guard = guard;
    this.agent = agent;
    this.setup = setup;
    this.job = job;
    receiver = new ShardReceiver(job);
    file = setup.restartable() && !job.ownData() ? new ShardFile(setup.folder().shard()) : null;
  }

  Job job() {
    return job;
  }

  @Override
  public void add(RowBlock block) {
    if (file != null) {
      file.append(RowCodec.encode(block));
    }
    take(block);
  }

  @Override
  public void add(Legend legend) {
    if (file != null) {
      file.append(RowCodec.encode(legend));
    }
    receiver().add(legend);
  }

  public void add(Rows rows) {
    if (job.ownData()) {
      throw new InputException("a job on the agents' own data takes no rows");
    }
    if (file != null) {
      file.append(rows);
    }
    try {
      receiver().add(rows);
    } catch (OutOfMemoryError e) {
      throw tooLarge(e);
    }
  }

  private void take(RowBlock block) {
    try {
      receiver().add(block);
    } catch (OutOfMemoryError e) {
      throw tooLarge(e);
    }
  }

  @Override
  public LoadReply finish() {
    try {
      return install();
    } catch (InputException e) {
      guard.end(Result.FAILED, String.valueOf(e.getMessage()));
      throw e;
    }
  }

  private LoadReply install() {
    LoadReply.Builder reply = LoadReply.newBuilder();
    DataSource ownData = setup.ownData();
    SiteData shard;
    try {
      if (job.ownData() && ownData != null) {
        notes.addAll(OwnData.read(ownData, job, setup, this::take, this::add));
        // Few rows could be found from their fingerprint by trying.
        reply.setFingerprint(JobGuard.conceals(setup, job) ? "" : receiver().fingerprint());
      }
      shard = receiver().build();
    } catch (OutOfMemoryError e) {
      throw tooLarge(e);
    }
    guard.admit(shard);
    StoredJob described =
        ResumeKey.describe(job, setup.restartable(), receiver().rows(), receiver().fingerprint());
    agent.install(
        this,
        () -> {
          HostedJob hosted = HostedJob.loaded(setup, job, commit(described), shard, guard);
          installed = true;
          return hosted;
        });
    close();
    return reply.setRows(guard.shown(described.getRows())).addAllNotes(notes).build();
  }

  /**
   * Takes the folder over from its last job, whose checkpoints stay if this job goes on from it.
   */
  private StoredJob commit(StoredJob described) {
    Optional<StoredJob> last = lastJob();
    boolean sameJob = last.isPresent() && last.get().getJob().getId().equals(job.id());
    StoredJob.Builder stored = described.toBuilder();
    if (job.resume() || sameJob) {
      boolean concealed = JobGuard.conceals(setup, job);
      List<String> changes =
          last.map(old -> ResumeKey.changes(old, described, concealed)).orElse(List.of());
      if (!changes.isEmpty()) {
        throw new InputException(
            "cannot resume: "
                + String.join("; ", changes)
                + ". Repeat the earlier command, or leave --resume out to start afresh");
      }
      // Epoch 0 alone skips the search for a checkpoint.
      stored.setEpoch(last.map(StoredJob::getEpoch).orElse(0L));
    } else {
      setup.folder().forgetJob();
    }
    if (file != null) {
      file.commit();
    }
    return stored.build();
  }

  private Optional<StoredJob> lastJob() {
    try {
      return setup.folder().readJob();
    } catch (IOException e) {
      if (job.resume()) {
        Path path = setup.folder().path().resolve("job");
        notes.add("The file " + path + " was not used: " + FileErrors.reason(e) + ".");
      }
      return Optional.empty();
    }
  }

  private ShardReceiver receiver() {
    ShardReceiver open = receiver;
    if (open == null) {
      throw Agent.givenUp();
    }
    return open;
  }

  private InputException tooLarge(OutOfMemoryError cause) {
    close();
    return new InputException(
        "while loading its rows, " + JobRunner.outOfMemory(job.agent()), cause);
  }

  @Override
  public void close() {
    receiver = null;
    if (file != null) {
      file.discard();
    }
    agent.forget(this);
    if (!installed) {
      guard.end(Result.CANCELLED, "the job was given up before it began");
    }
  }
}
