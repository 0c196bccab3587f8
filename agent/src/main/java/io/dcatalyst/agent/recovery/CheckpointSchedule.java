package io.dcatalyst.agent.recovery;

import com.google.common.base.Ticker;
import io.dcatalyst.agent.transport.Frame;
import java.time.Duration;
import java.util.function.LongSupplier;

/**
 * Decides, alike on all agents, at which safe point to save. Any agent may propose a round that is
 * a diameter ahead. Each passes on the earliest proposal that it knows, so by that round all know
 * it. Used by the job's thread, but for {@link #hurry}.
 */
public final class CheckpointSchedule {
  /** The work between two checkpoints, in units of the slowest agent's time to write one. */
  static final int WORK_PER_CHECKPOINT = 40;

  /** Stands in for a measurement until the first checkpoint: 200 MB a second. */
  private static final long GUESSED_BYTES_PER_MILLI = 200_000;

  private final Duration leastInterval;
  private final Ticker clock;
  private volatile boolean hurried;
  private int diameter;
  private long target;
  private long lastRound;
  private long lastNanos;
  private long slowestMillis;
  private boolean measured;
  private long saved;
  private long savingNanos;

  public CheckpointSchedule(Duration leastInterval, Ticker clock) {
    this.leastInterval = leastInterval;
    this.clock = clock;
  }

  /** Asks for a checkpoint as soon as there can be one. */
  void hurry() {
    hurried = true;
  }

  boolean isHurried() {
    return hurried;
  }

  void beginAttempt(int graphDiameter) {
    diameter = graphDiameter;
    lastRound = 0;
    target = 0;
    lastNanos = clock.read();
  }

  /** What to tell the neighbours in the round that follows {@code roundsDone} others. */
  Frame.Header header(long roundsDone, long origin) {
    if (hurried) {
      propose(roundsDone);
    }
    return new Frame.Header(target, slowestMillis, origin);
  }

  void merge(Frame.Header theirs) {
    if (theirs.checkpointAt() > 0 && (target == 0 || theirs.checkpointAt() < target)) {
      target = theirs.checkpointAt();
    }
    slowestMillis = Math.max(slowestMillis, theirs.checkpointMillis());
  }

  /** Whether to save at this safe point. */
  boolean isDue(long roundsDone, LongSupplier stateBytes) {
    long workedMillis = (clock.read() - lastNanos) / 1_000_000;
    if (target == 0 && !measured && workedMillis >= leastInterval.toMillis()) {
      slowestMillis = Math.max(slowestMillis, stateBytes.getAsLong() / GUESSED_BYTES_PER_MILLI);
    }
    long intervalMillis = Math.max(leastInterval.toMillis(), WORK_PER_CHECKPOINT * slowestMillis);
    // The slowest agent's time takes a diameter of rounds to become known.
    if (hurried || (workedMillis >= intervalMillis && roundsDone >= lastRound + diameter)) {
      propose(roundsDone);
    }
    return target > 0 && roundsDone >= target;
  }

  /** Runs a save, and times it. */
  void save(long roundsDone, Runnable write) {
    lastRound = roundsDone;
    long start = clock.read();
    write.run();
    lastNanos = clock.read();
    // All agents start afresh in the same round, so one slow write is forgotten at the next.
    slowestMillis = (lastNanos - start) / 1_000_000;
    measured = true;
    target = 0;
    synchronized (this) {
      saved++;
      savingNanos += lastNanos - start;
    }
  }

  public synchronized long saved() {
    return saved;
  }

  public synchronized Duration timeSaving() {
    return Duration.ofNanos(savingNanos);
  }

  private void propose(long roundsDone) {
    if (target == 0) {
      target = roundsDone + diameter;
    }
  }
}
