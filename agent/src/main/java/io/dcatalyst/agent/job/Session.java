package io.dcatalyst.agent.job;

import com.google.common.base.Ticker;
import com.google.common.util.concurrent.Uninterruptibles;
import io.dcatalyst.agent.checkpoint.CheckpointStore;
import io.dcatalyst.agent.recovery.AttemptContext;
import io.dcatalyst.agent.recovery.CheckpointSchedule;
import io.dcatalyst.agent.recovery.JobRunner;
import io.dcatalyst.agent.transport.Cut;
import io.dcatalyst.agent.transport.Failure;
import io.dcatalyst.agent.transport.Links;
import io.dcatalyst.agent.transport.Mailbox;
import io.dcatalyst.engine.host.Host;
import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.proto.AgentStatus;
import io.dcatalyst.proto.Neighbour;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The moving parts of a started job: its thread, its links and its signs of life. */
final class Session {
  private static final Duration LEAVE_POLL = Duration.ofMillis(10);

  private final AgentSetup setup;
  private final Duration pulsePeriod;
  private final Links links;
  private final Mailbox mailbox;
  private final CheckpointSchedule schedule;
  private final JobRunner<Outcome> runner;
  private final Thread thread;
  private final AtomicBoolean expired = new AtomicBoolean();
  private volatile @Nullable Future<?> pulses;

  Session(
      AgentSetup setup,
      Job job,
      List<Cut> cuts,
      CheckpointStore store,
      Function<Host, Outcome> program,
      JobRunner.Listener<Outcome> listener,
      Consumer<String> log) {
    this.setup = setup;
    int[] neighbours = job.topology().neighbours(job.agent());
    Ticker clock = Ticker.systemTicker();
    pulsePeriod = job.timeouts().pulsePeriod();
    links = setup.network().create(job.id(), job.agent(), neighbours, job.peerTimeout());
    mailbox = new Mailbox(job.membership().with(cuts), links, job.timeouts(), clock, log);
    schedule = new CheckpointSchedule(setup.leastCheckpointInterval(), clock);
    AttemptContext context =
        new AttemptContext(job.agent(), setup.threads(), mailbox, store, schedule);
    runner = new JobRunner<>(context, program, listener);
    thread = new Thread(runner, "agent-" + job.agent());
    thread.setDaemon(true);
  }

  /** Runs {@code whenUnneeded}, on a thread of its own, once no neighbour can need this agent. */
  void start(long epoch, boolean alreadyFinished, Runnable whenUnneeded) {
    mailbox.open(epoch, alreadyFinished);
    Runnable tick =
        () -> {
          mailbox.tick();
          if (mailbox.isUnneeded() && expired.compareAndSet(false, true)) {
            new Thread(whenUnneeded, "release").start();
          }
        };
    long nanos = pulsePeriod.toNanos();
    pulses = setup.timer().scheduleWithFixedDelay(tick, nanos, nanos, TimeUnit.NANOSECONDS);
    thread.start();
  }

  void locate(Map<Integer, String> addresses) {
    links.locate(addresses);
  }

  void fail(Failure cause) {
    mailbox.fail(cause);
  }

  @Nullable Failure failure() {
    return mailbox.failure();
  }

  void describeIn(AgentStatus.Builder status) {
    status
        .setEpoch(mailbox.epoch())
        .addAllLeftOut(mailbox.leftOut())
        .setCheckpoints(schedule.saved())
        .setCheckpointSeconds(seconds(schedule.timeSaving()))
        .setWaitedSeconds(seconds(mailbox.waited()));
    for (Mailbox.Neighbour neighbour : mailbox.neighbours()) {
      status.addNeighbours(
          Neighbour.newBuilder()
              .setAgent(neighbour.id())
              .setConnected(neighbour.connected())
              .setHeard(neighbour.heard())
              .setAwaited(neighbour.awaited())
              .setWaitedSeconds(seconds(neighbour.waited()))
              .setAwaitedSeconds(seconds(neighbour.awaitedFor()))
              .setArrivingBytes(neighbour.arrivingBytes())
              .setResends(neighbour.resends()));
    }
  }

  /** Waits for a last checkpoint, but not if a neighbour that it needs has gone already. */
  void close(Duration grace) {
    if (!grace.isZero()) {
      runner.leaveAfterCheckpoint();
    }
    long deadline = System.nanoTime() + grace.toNanos();
    while (System.nanoTime() < deadline && !mailbox.isCutOff() && !mailbox.isFinished()) {
      if (join(LEAVE_POLL)) {
        break;
      }
    }
    mailbox.stop();
    Future<?> task = pulses;
    if (task != null) {
      task.cancel(false);
    }
    links.close();
  }

  boolean join(Duration patience) {
    Uninterruptibles.joinUninterruptibly(thread, patience);
    return !thread.isAlive();
  }

  private static double seconds(Duration duration) {
    return (double) duration.toNanos() / 1e9;
  }
}
