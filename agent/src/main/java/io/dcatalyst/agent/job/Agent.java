package io.dcatalyst.agent.job;

import io.dcatalyst.agent.audit.AuditEntry;
import io.dcatalyst.agent.audit.AuditLog;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.io.FileErrors;
import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.proto.AgentStatus;
import io.dcatalyst.proto.StartRequest;
import io.dcatalyst.proto.StoredJob;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Serves one job after another. It knows no transport, and needs no launcher once a job runs. */
public final class Agent implements AgentControl, AutoCloseable {
  /** How long a leaving agent waits for a checkpoint. Compose kills after 10 s. */
  public static final Duration LEAVE_GRACE = Duration.ofSeconds(7);

  private static final Duration THREAD_PATIENCE = Duration.ofSeconds(20);

  private final AgentSetup setup;
  private volatile @Nullable HostedJob hosted;
  private volatile @Nullable Loading loading;
  private boolean closed;

  /** When one site refuses a job, its release can reach the others before the job itself. */
  private String released = "";

  public Agent(AgentSetup setup) {
    this.setup = setup;
  }

  /** Takes up the job in the state folder, if its id is one of those wanted. */
  public synchronized void rejoin(Predicate<String> wanted) {
    Optional<AuditEntry> pending = setup.safeguards().audit().pending();
    try {
      StoredJob stored = setup.folder().readJob().orElse(null);
      if (stored != null && stored.getJob().hasGraph() && wanted.test(stored.getJob().getId())) {
        Job job = Job.fromProto(stored.getJob());
        // Without a draft, the job has its line already.
        AuditEntry entry =
            pending
                .filter(draft -> draft.job().equals(job.id()))
                .orElseGet(() -> JobGuard.entry(AuditLog.NONE, job, ""));
        hosted = HostedJob.restored(setup, job, stored, new JobGuard(setup, job, entry));
        pending = pending.filter(draft -> draft != entry);
      }
    } catch (IOException e) {
      setup.log().info("the stored job was not used: " + FileErrors.reason(e));
    } catch (InputException e) {
      setup.log().info("the stored job was not used: " + e.getMessage());
    }
    pending.ifPresent(draft -> draft.end(AuditEntry.Result.INTERRUPTED, ""));
  }

  @Override
  public Loading load(Job job) {
    return load(job, "a launcher in this process");
  }

  /** {@code askedBy} is for the audit log. */
  public Loading load(Job job, String askedBy) {
    JobGuard guard =
        new JobGuard(setup, job, JobGuard.entry(setup.safeguards().audit(), job, askedBy));
    guard.admit();
    if (job.ownData() && setup.ownData() == null) {
      String problem =
          "agent " + job.agent() + " was started without --data, so train needs a DATA file";
      guard.end(AuditEntry.Result.FAILED, problem);
      throw new InputException(problem);
    }
    Loading replaced;
    Loading next;
    synchronized (this) {
      requireFreeFor(job);
      replaced = loading;
      next = new Loading(this, setup, job, guard);
      loading = next;
    }
    if (replaced != null) {
      replaced.close();
    }
    return next;
  }

  /** A launcher may load its own job again, unless it has started. */
  private void requireFreeFor(Job job) {
    Loading other = loading;
    HostedJob last = hosted;
    if (closed) {
      throw new AgentException(AgentException.Kind.UNREACHABLE, "it is shutting down");
    }
    if (job.id().equals(released) && (last == null || !last.job().id().equals(released))) {
      throw givenUp();
    }
    if (other != null && !other.job().id().equals(job.id())) {
      throw busy(other.job());
    }
    if (last != null && last.isBusy() && (last.hasStarted() || !last.job().id().equals(job.id()))) {
      throw busy(last.job());
    }
  }

  static AgentException givenUp() {
    return new AgentException(AgentException.Kind.NO_SUCH_JOB, "the job was given up");
  }

  private static AgentException busy(Job with) {
    return new AgentException(AgentException.Kind.BUSY, "it is busy with job " + with.id());
  }

  /** The last job's thread must not write into the folder of the next. */
  private void makeRoom() {
    HostedJob last = hosted;
    if (last != null) {
      last.release();
      if (!last.awaitThread(THREAD_PATIENCE)) {
        throw busy(last.job());
      }
    }
  }

  synchronized void install(Loading from, Supplier<HostedJob> commit) {
    if (loading != from || closed) {
      throw givenUp();
    }
    makeRoom();
    hosted = commit.get();
  }

  synchronized void forget(Loading given) {
    if (loading == given) {
      loading = null;
    }
  }

  @Override
  public synchronized void start(StartRequest request) {
    if (!closed) {
      named(request.getJobId()).start(request);
    }
  }

  @Override
  public AgentStatus status(Duration waitWhileRunning, boolean describe) {
    Loading coming = loading;
    HostedJob current = hosted;
    AgentStatus.Builder status = AgentStatus.newBuilder().setState(AgentStatus.State.IDLE);
    if (coming != null) {
      status.setState(AgentStatus.State.LOADING);
      status.setJobId(coming.job().id()).setAgent(coming.job().agent());
    } else if (current != null) {
      current.awaitEnd(waitWhileRunning);
      status = current.status().toProto(describe);
    }
    return status.setPid(ProcessHandle.current().pid()).build();
  }

  @Override
  public Outcome fetch(String jobId, boolean withWeights) {
    Outcome outcome = named(jobId).outcome();
    return withWeights ? outcome : OutcomeCodec.withoutWeights(jobId, outcome);
  }

  @Override
  public void cancel(String jobId) {
    Loading coming = loading;
    if (coming != null && coming.job().id().equals(jobId)) {
      coming.close();
    } else {
      named(jobId).cancel();
    }
  }

  @Override
  public void release(String jobId) {
    Loading coming;
    synchronized (this) {
      released = jobId;
      coming = loading;
    }
    if (coming != null && coming.job().id().equals(jobId)) {
      coming.close();
    }
    named(jobId).release(closing -> new Thread(closing, "release").start());
  }

  private HostedJob named(String jobId) {
    HostedJob current = hosted;
    if (current == null || !current.job().id().equals(jobId)) {
      throw new AgentException(AgentException.Kind.NO_SUCH_JOB, "it has no job " + jobId);
    }
    return current;
  }

  /** Stops for good. A running job first gets this long to save a checkpoint. */
  public void leave(Duration grace) {
    synchronized (this) {
      closed = true;
    }
    Loading coming = loading;
    if (coming != null) {
      coming.close();
    }
    HostedJob current = hosted;
    if (current != null) {
      current.leave(grace);
    }
  }

  /** Stops at once, and gives the state folder up. */
  @Override
  public void close() {
    leave(Duration.ZERO);
    HostedJob current = hosted;
    if (current != null) {
      current.awaitThread(Duration.ofSeconds(1));
    }
    setup.folder().close();
  }
}
