package io.dcatalyst.agent.job;

import io.dcatalyst.agent.checkpoint.CheckpointFolder;
import io.dcatalyst.agent.checkpoint.CheckpointId;
import io.dcatalyst.agent.checkpoint.StorageException;
import io.dcatalyst.agent.recovery.JobRunner;
import io.dcatalyst.agent.recovery.Regrouping;
import io.dcatalyst.agent.transport.Failure;
import io.dcatalyst.agent.transport.Membership;
import io.dcatalyst.agent.transport.grpc.Failures;
import io.dcatalyst.common.data.SiteData;
import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.engine.host.Progress;
import io.dcatalyst.proto.StartRequest;
import io.dcatalyst.proto.StoredJob;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The life of a job on one agent, from when its rows are in until the next takes its place. */
final class HostedJob implements JobRunner.Listener<Outcome> {
  private static final int MAX_RESTARTS_IN_VAIN = 10;

  private final AgentSetup setup;
  private final Job job;
  private final JobLog log;
  private final JobRecord record;
  private final JobRows rows;
  private final JobGuard guard;
  private final long loadedNanos = System.nanoTime();
  private final CountDownLatch over = new CountDownLatch(1);
  private volatile @Nullable Session session;
  private volatile @Nullable Outcome outcome;
  private volatile @Nullable Failure failure;

  /** Those of the latest attempt. Only the job's thread uses them. */
  private Membership membership;

  private long attemptEpoch;

  private HostedJob(
      AgentSetup setup, Job job, StoredJob stored, @Nullable SiteData shard, JobGuard guard) {
    this.guard = guard;
    this.setup = setup;
    this.job = job;
    membership = job.membership();
    log = new JobLog(setup.log(), job);
    record = new JobRecord(setup, stored, log);
    rows = new JobRows(setup, job, record, shard);
  }

  static HostedJob loaded(
      AgentSetup setup, Job job, StoredJob stored, SiteData shard, JobGuard guard) {
    guard.accept();
    HostedJob hosted = new HostedJob(setup, job, stored, shard, guard);
    hosted.log.info("loaded " + stored.getRows() + " rows");
    return hosted;
  }

  /** Goes on with the job that an earlier process had started. */
  static HostedJob restored(AgentSetup setup, Job job, StoredJob stored, JobGuard guard) {
    HostedJob hosted = new HostedJob(setup, job, stored, null, guard);
    hosted.outcome = setup.folder().readOutcome(hosted.job.id()).orElse(null);
    hosted.failure = stored.hasFailure() ? Failures.decode(stored.getFailure()) : null;
    if (hosted.isOver()) {
      hosted.announceEnd();
    } else if (stored.getReleased()) {
      hosted.ended(hosted.ownFailure(Failure.Kind.AGENT_ERROR, "has lost the job's outcome"));
    }
    if (hosted.failure == null && !stored.getReleased()) {
      hosted.rejoin();
    }
    return hosted;
  }

  /** A job that kills its agent every time must not keep the cluster restarting for ever. */
  private void rejoin() {
    log.info("rejoining after a restart");
    int inVain = record.countRestart();
    Session opened = open(record.stored().getEpoch() + (outcome != null ? 0 : 1));
    if (outcome == null && inVain >= MAX_RESTARTS_IN_VAIN) {
      opened.fail(
          ownFailure(
              Failure.Kind.AGENT_ERROR,
              "has died "
                  + inVain
                  + " times without reaching another checkpoint; it may be running out of memory, so see its log"));
    }
  }

  Job job() {
    return job;
  }

  synchronized void start(StartRequest request) {
    if (record.isReleased() || failure != null) {
      return;
    }
    if (!record.hasStarted()) {
      open(record.start(request));
      return;
    }
    record.relocate(request);
    if (session != null) {
      session.locate(record.addresses());
    }
  }

  private synchronized Session open(long epoch) {
    CheckpointFolder store =
        new CheckpointFolder(
            setup.folder().path(), ResumeKey.owner(record.stored()), record::enterEpoch, log::note);
    Session opened =
        new Session(
            setup,
            job,
            record.cuts(),
            store,
            host -> guard.run(rows.get(), host, attemptEpoch),
            this,
            log::info);
    session = opened;
    opened.locate(record.addresses());
    opened.start(epoch, outcome != null, this::release);
    return opened;
  }

  /** Running, or so lately loaded that its launcher is about to start it. */
  boolean isBusy() {
    return !isOver()
        && !record.isReleased()
        && (session != null || System.nanoTime() - loadedNanos < TimeUnit.SECONDS.toNanos(10));
  }

  boolean hasStarted() {
    return record.hasStarted();
  }

  /** The audit log has the job's line before a launcher that waits is woken. */
  private void announceEnd() {
    Failure cause = failure;
    if (outcome != null) {
      guard.finished();
    } else if (cause != null) {
      guard.failed(cause);
    }
    over.countDown();
  }

  private boolean isOver() {
    return outcome != null || failure != null;
  }

  void awaitEnd(Duration wait) {
    try {
      if (session != null) {
        boolean unused = over.await(wait.toMillis(), TimeUnit.MILLISECONDS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted");
    }
  }

  JobStatus status() {
    return new JobStatus(
        job,
        record.stored(),
        guard.shown(record.stored().getRows()),
        log,
        session,
        outcome,
        failure);
  }

  Outcome outcome() {
    Outcome result = outcome;
    if (result == null) {
      throw new AgentException(AgentException.Kind.REFUSED, "job " + job.id() + " has no outcome");
    }
    return result;
  }

  void cancel() {
    Failure cancelled = new Failure(Failure.Kind.CANCELLED, job.agent(), "the job was cancelled");
    Session open;
    synchronized (this) {
      open = session;
      if (open == null && !isOver()) {
        failure = cancelled;
        guard.failed(cancelled);
      }
    }
    if (open != null) {
      open.fail(cancelled);
    }
  }

  /** Drops the links and the rows, and keeps the outcome and the checkpoints. */
  void release() {
    release(Runnable::run);
  }

  /** Closing the links takes a round trip, which {@code closer} may spare the caller. */
  void release(Executor closer) {
    synchronized (this) {
      if (record.isReleased()) {
        return;
      }
      Session open = session;
      if (!isOver()) {
        Failure cause = open != null ? open.failure() : null;
        failure = cause != null ? cause : ownFailure(Failure.Kind.CANCELLED, "gave the job up");
      }
      record.release();
      rows.delete();
    }
    announceEnd();
    closer.execute(() -> leave(Duration.ZERO));
  }

  /** Stops, after a checkpoint if there can be one in time. A later process may go on. */
  void leave(Duration grace) {
    Session open = session;
    if (open != null) {
      open.close(isOver() ? Duration.ZERO : grace);
    }
  }

  /** Whether the job's thread, which may be in a long step, has ended by then. */
  boolean awaitThread(Duration patience) {
    Session open = session;
    return open == null || open.join(patience);
  }

  @Override
  public void entering(Membership next) {
    record.keep(next.cuts());
    membership = next;
  }

  @Override
  public void attempting(long epoch, @Nullable CheckpointId from) {
    attemptEpoch = epoch;
    Regrouping.notes(membership).forEach(log::note);
    if (epoch > 0 && from == null && job.resume() && job.agent() == 0) {
      log.note("The agents had no checkpoint in common, so the job started from the beginning.");
    }
    log.info("epoch " + epoch + " starts from " + (from == null ? "the beginning" : from));
  }

  @Override
  public void progressed(Progress latest) {
    log.progressed(latest);
  }

  @Override
  public void finished(Outcome ofMembers) {
    if (outcome != null) {
      return;
    }
    Outcome result = Regrouping.restate(ofMembers, membership);
    try {
      if (setup.restartable()) {
        setup.folder().writeOutcome(job.id(), result);
      }
    } catch (StorageException e) {
      log.note(
          "Agent " + job.agent() + " holds its outcome in memory only: " + e.getMessage() + ".");
    }
    setup.log().info(job, result.rounds(), "finished: " + result.status());
    outcome = result;
    announceEnd();
  }

  @Override
  public void crashed(Throwable thrown) {
    setup.log().defect(thrown);
  }

  @Override
  public void ended(@Nullable Failure cause) {
    rows.drop();
    if (cause != null && outcome == null) {
      log.info("failed: " + cause.message());
      record.fail(cause);
      failure = cause;
      announceEnd();
    } else if (outcome == null) {
      log.info("stopped");
    }
  }

  private Failure ownFailure(Failure.Kind kind, String what) {
    return new Failure(kind, job.agent(), "agent " + job.agent() + " " + what);
  }
}
