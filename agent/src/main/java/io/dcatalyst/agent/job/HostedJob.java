package io.dcatalyst.agent.job;

import io.dcatalyst.agent.checkpoint.CheckpointFolder;
import io.dcatalyst.agent.checkpoint.CheckpointId;
import io.dcatalyst.agent.checkpoint.StorageException;
import io.dcatalyst.agent.recovery.JobRunner;
import io.dcatalyst.agent.transport.Failure;
import io.dcatalyst.agent.transport.grpc.Failures;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.shard.Shard;
import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.engine.host.Progress;
import io.dcatalyst.proto.Address;
import io.dcatalyst.proto.AgentStatus;
import io.dcatalyst.proto.Neighbour;
import io.dcatalyst.proto.StartRequest;
import io.dcatalyst.proto.StoredJob;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A job on one agent, from when its rows are in until the next job takes its place. */
final class HostedJob implements JobRunner.Listener<Outcome> {
  private static final int MAX_NOTES = 32;
  private static final int MAX_RESTARTS_IN_VAIN = 10;
  private static final long PROGRESS_LOG_NANOS = TimeUnit.SECONDS.toNanos(10);

  private final AgentSetup setup;
  private final Job job;
  private final long loadedNanos = System.nanoTime();
  private final CountDownLatch over = new CountDownLatch(1);
  private final Set<String> notes = new LinkedHashSet<>();
  private volatile StoredJob stored;
  private volatile @Nullable Shard shard;
  private volatile @Nullable Session session;
  private volatile @Nullable Progress progress;
  private volatile @Nullable Outcome outcome;
  private volatile @Nullable Failure failure;
  private volatile boolean released;
  private long loggedNanos = loadedNanos;

  private HostedJob(AgentSetup setup, Job job, StoredJob stored) {
    this.setup = setup;
    this.job = job;
    this.stored = stored;
  }

  static HostedJob loaded(AgentSetup setup, Job job, StoredJob stored, Shard shard) {
    HostedJob hosted = new HostedJob(setup, job, stored);
    hosted.shard = shard;
    hosted.log("loaded " + stored.getRows() + " rows");
    return hosted;
  }

  /** Goes on with the job that an earlier process had started. */
  static HostedJob restored(AgentSetup setup, StoredJob stored) {
    HostedJob hosted = new HostedJob(setup, Job.fromProto(stored.getJob()), stored);
    hosted.outcome = setup.folder().readOutcome(hosted.job.id()).orElse(null);
    hosted.failure = stored.hasFailure() ? Failures.decode(stored.getFailure()) : null;
    hosted.released = stored.getReleased();
    if (hosted.isOver()) {
      hosted.over.countDown();
    } else if (hosted.released) {
      hosted.ended(hosted.ownFailure(Failure.Kind.AGENT_ERROR, "has lost the job's outcome"));
    }
    if (hosted.failure == null && !hosted.released) {
      hosted.rejoin();
    }
    return hosted;
  }

  /** A job that kills its agent every time must not keep the cluster restarting for ever. */
  private void rejoin() {
    log("rejoining after a restart");
    String newest = CheckpointFolder.newestName(setup.folder().path());
    int inVain = newest.equals(stored.getStuckAt()) ? stored.getRestartsInVain() + 1 : 1;
    update(
        next ->
            next.setRestarts(next.getRestarts() + 1).setStuckAt(newest).setRestartsInVain(inVain));
    Session opened = open(outcome != null ? stored.getEpoch() : stored.getEpoch() + 1);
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
    boolean first = !stored.hasStart();
    if (released || failure != null) {
      return;
    }
    // The first epoch is written along with the start, which spares a sync.
    long epoch = stored.hasEpoch() ? stored.getEpoch() + 1 : 0;
    update(next -> next.setStart(request).setEpoch(first ? epoch : next.getEpoch()));
    if (first) {
      open(epoch);
    } else if (session != null) {
      session.locate(addresses());
    }
  }

  private synchronized Session open(long epoch) {
    CheckpointFolder store =
        new CheckpointFolder(
            setup.folder().path(), ResumeKey.owner(stored), this::enterEpoch, this::note);
    Session opened =
        new Session(
            setup,
            job,
            store,
            host -> setup.program().run(job.spec(), shard(), host),
            this,
            this::log);
    session = opened;
    opened.locate(addresses());
    opened.start(epoch, outcome != null, this::release);
    return opened;
  }

  private Map<Integer, String> addresses() {
    Map<Integer, String> addresses = new HashMap<>();
    for (Address neighbour : stored.getStart().getNeighboursList()) {
      addresses.put(neighbour.getAgent(), neighbour.getAddress());
    }
    return addresses;
  }

  private void enterEpoch(long epoch) {
    if (epoch > stored.getEpoch()) {
      update(next -> next.setEpoch(epoch));
    }
  }

  /** After a restart the rows are read on the job's thread, while the links already live. */
  private Shard shard() {
    Shard rows = shard;
    if (rows != null) {
      return rows;
    }
    Path ownData = job.ownData() ? setup.ownData() : null;
    ShardReceiver intake = new ShardReceiver();
    String problem = "its rows are no longer those that the job began with";
    try {
      if (ownData != null) {
        OwnData.read(ownData, job, setup.log(), intake::add);
      } else {
        ShardFile.read(setup.folder().shard(), intake::add);
      }
    } catch (InputException e) {
      problem = String.valueOf(e.getMessage());
    }
    if (!intake.fingerprint().equals(stored.getRowsFingerprint())) {
      throw new StorageException("cannot rejoin: " + problem);
    }
    rows = intake.build();
    shard = released ? null : rows;
    return rows;
  }

  /** Running, or so lately loaded that its launcher is about to start it. */
  boolean isBusy() {
    return !isOver()
        && !released
        && (session != null || System.nanoTime() - loadedNanos < TimeUnit.SECONDS.toNanos(10));
  }

  boolean hasStarted() {
    return stored.hasStart();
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

  AgentStatus.Builder status(boolean describe) {
    AgentStatus.Builder status =
        AgentStatus.newBuilder()
            .setState(stored.hasStart() ? AgentStatus.State.RUNNING : AgentStatus.State.LOADED)
            .setJobId(job.id())
            .setAgent(job.agent())
            .setRows(stored.getRows())
            .setRestarts(stored.getRestarts());
    Session open = session;
    // The mailbox knows of a failure while the job's thread is still in a long step.
    Failure cause = failure == null && open != null ? open.failure() : failure;
    if (outcome != null) {
      status.setState(AgentStatus.State.FINISHED);
    } else if (cause != null) {
      status.setState(AgentStatus.State.FAILED).setFailure(Failures.encode(cause));
    }
    Progress latest = progress;
    if (latest != null) {
      status.setProgress(ProgressCodec.encode(latest));
    }
    if (open != null) {
      open.describeIn(status);
    }
    if (outcome != null && status.getNeighboursList().stream().noneMatch(Neighbour::getHeard)) {
      // An earlier process has finished, which it cannot have done without hearing from them all.
      status.clearNeighbours();
      for (int neighbour : job.topology().neighbours(job.agent())) {
        status.addNeighbours(Neighbour.newBuilder().setAgent(neighbour).setHeard(true));
      }
    }
    if (describe) {
      status.setJob(stored.getJob()).addAllAnnotations(stored.getStart().getAnnotationsList());
    }
    synchronized (notes) {
      return status.addAllNotes(notes);
    }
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
      }
    }
    if (open != null) {
      open.fail(cancelled);
    }
  }

  /** Drops the links and the rows, and keeps the outcome and the checkpoints. */
  void release() {
    synchronized (this) {
      if (released) {
        return;
      }
      Session open = session;
      if (!isOver()) {
        Failure cause = open != null ? open.failure() : null;
        failure = cause != null ? cause : ownFailure(Failure.Kind.CANCELLED, "gave the job up");
      }
      if (stored.hasStart()) {
        record(next -> next.setReleased(true));
      }
      released = true;
      shard = null;
      setup.folder().shard().toFile().delete();
    }
    over.countDown();
    leave(Duration.ZERO);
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
  public void attempting(long epoch, @Nullable CheckpointId from) {
    if (epoch > 0 && from == null && job.resume() && job.agent() == 0) {
      note("The agents had no checkpoint in common, so the job started from the beginning.");
    }
    log("epoch " + epoch + " starts from " + (from == null ? "the beginning" : from));
  }

  @Override
  public void progressed(Progress latest) {
    progress = latest;
    if (System.nanoTime() - loggedNanos > PROGRESS_LOG_NANOS) {
      loggedNanos = System.nanoTime();
      log("objective " + latest.objective() + ", gap " + latest.gap());
    }
  }

  @Override
  public void finished(Outcome result) {
    if (outcome != null) {
      return;
    }
    try {
      if (setup.restartable()) {
        setup.folder().writeOutcome(job.id(), result);
      }
    } catch (StorageException e) {
      note("Agent " + job.agent() + " holds its outcome in memory only: " + e.getMessage() + ".");
    }
    setup.log().info(job, result.rounds(), "finished: " + result.status());
    outcome = result;
    over.countDown();
  }

  @Override
  public void crashed(Throwable thrown) {
    setup.log().defect(thrown);
  }

  @Override
  public void ended(@Nullable Failure cause) {
    shard = null;
    if (cause != null && outcome == null) {
      log("failed: " + cause.message());
      record(next -> next.setFailure(Failures.encode(cause)));
      failure = cause;
      over.countDown();
    } else if (outcome == null) {
      log("stopped");
    }
  }

  private Failure ownFailure(Failure.Kind kind, String what) {
    return new Failure(kind, job.agent(), "agent " + job.agent() + " " + what);
  }

  private synchronized void update(Consumer<StoredJob.Builder> change) {
    StoredJob.Builder next = stored.toBuilder();
    change.accept(next);
    StoredJob changed = next.build();
    if (!released) {
      setup.folder().writeJob(changed);
    }
    stored = changed;
  }

  /** For what only spares a later process some waiting. */
  private void record(Consumer<StoredJob.Builder> change) {
    try {
      if (setup.restartable()) {
        update(change);
      }
    } catch (StorageException e) {
      log(String.valueOf(e.getMessage()));
    }
  }

  private void note(String sentence) {
    log(sentence);
    synchronized (notes) {
      if (notes.size() < MAX_NOTES) {
        notes.add(sentence);
      }
    }
  }

  private void log(String message) {
    Progress latest = progress;
    setup.log().info(job, latest == null ? 0 : latest.rounds(), message);
  }
}
