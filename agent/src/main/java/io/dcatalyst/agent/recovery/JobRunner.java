package io.dcatalyst.agent.recovery;

import io.dcatalyst.agent.checkpoint.CheckpointId;
import io.dcatalyst.agent.checkpoint.StorageException;
import io.dcatalyst.agent.transport.AttemptOver;
import io.dcatalyst.agent.transport.Failure;
import io.dcatalyst.agent.transport.Mailbox;
import io.dcatalyst.agent.transport.Membership;
import io.dcatalyst.common.InputException;
import io.dcatalyst.engine.host.Host;
import io.dcatalyst.engine.host.Progress;
import java.util.OptionalLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A job's thread: it runs the program once in each epoch. It outlives a good result, because a
 * neighbour that crashed in the last round needs everyone to go through the end again.
 */
public final class JobRunner<T> implements Runnable {
  /** Called on the job's thread. */
  public interface Listener<T> {
    /** Comes before each attempt's first round. The cuts must outlast a restart from then on. */
    default void entering(Membership membership) {}

    /** The checkpoint is null when the attempt starts from the beginning. */
    default void attempting(long epoch, @Nullable CheckpointId from) {}

    default void progressed(Progress progress) {}

    /** May come again, with the same result unless edges have been cut. */
    void finished(T result);

    /** A defect, which is then reported as a failure. */
    default void crashed(Throwable thrown) {}

    /** The last call. Without a failure, the runner was stopped. */
    default void ended(@Nullable Failure failure) {}
  }

  private final AttemptContext context;
  private final Mailbox mailbox;
  private final Function<Host, T> program;
  private final Listener<T> listener;

  public JobRunner(AttemptContext context, Function<Host, T> program, Listener<T> listener) {
    this.context = context;
    this.mailbox = context.mailbox();
    this.program = program;
    this.listener = listener;
  }

  /** Makes the runner end after the next checkpoint, which it asks all agents to take soon. */
  public void leaveAfterCheckpoint() {
    context.schedule().hurry();
  }

  @Override
  public void run() {
    try {
      for (OptionalLong epoch = mailbox.awaitEpoch();
          epoch.isPresent();
          epoch = mailbox.awaitEpoch()) {
        attempt(epoch.getAsLong());
      }
    } catch (InputException e) {
      fail(Failure.Kind.BAD_INPUT, String.valueOf(e.getMessage()));
    } catch (StorageException e) {
      fail(Failure.Kind.AGENT_ERROR, "agent " + context.id() + ": " + e.getMessage());
    } catch (OutOfMemoryError e) {
      fail(Failure.Kind.AGENT_ERROR, outOfMemory(context.id()));
    } catch (RuntimeException | Error e) {
      listener.crashed(e);
      fail(
          Failure.Kind.AGENT_ERROR,
          "agent " + context.id() + " failed with " + e + "; see its log");
    } finally {
      listener.ended(mailbox.failure());
    }
  }

  public static String outOfMemory(int agent) {
    return "agent "
        + agent
        + " ran out of memory with a heap of "
        + (Runtime.getRuntime().maxMemory() >> 20)
        + " MB; raise it (--agent-heap for a local agent's JVM, else -Xmx in JAVA_OPTS), or spread"
        + " the rows over more machines";
  }

  private void attempt(long epoch) {
    try {
      Membership membership = mailbox.membership(epoch);
      listener.entering(membership);
      Attempt attempt = new Attempt(context, epoch, membership, listener::progressed);
      listener.attempting(epoch, attempt.begin());
      listener.finished(program.apply(attempt));
      mailbox.finish(epoch);
    } catch (AttemptOver e) {
      // The mailbox knows what comes next.
    }
  }

  private void fail(Failure.Kind kind, String message) {
    mailbox.fail(new Failure(kind, context.id(), message));
  }
}
