package io.dcatalyst.launcher.run;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.Uninterruptibles;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntConsumer;

/** A thread for each agent, so that a slow one holds up no other. */
public final class AgentThreads implements AutoCloseable {
  private static final Duration STOP_PATIENCE = Duration.ofSeconds(2);

  private final List<Thread> threads = new ArrayList<>();
  private final AtomicReferenceArray<Throwable> failures;
  private volatile boolean failed;

  public AgentThreads(String name, int agents, IntConsumer task) {
    failures = new AtomicReferenceArray<>(agents);
    for (int id = 0; id < agents; id++) {
      int agent = id;
      Thread thread = new Thread(() -> task.accept(agent), name + "-" + id);
      thread.setDaemon(true);
      thread.setUncaughtExceptionHandler(
          (unused, thrown) -> {
            failures.set(agent, thrown);
            failed = true;
          });
      threads.add(thread);
    }
    threads.forEach(Thread::start);
  }

  public static void forEach(String name, int agents, IntConsumer task) {
    try (AgentThreads threads = new AgentThreads(name, agents, task)) {
      threads.join();
    }
  }

  /** Throws the failure of the lowest agent that has had one. */
  public void check() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("interrupted");
    }
    for (int id = 0; failed && id < failures.length(); id++) {
      Throwable thrown = failures.get(id);
      if (thrown != null) {
        Throwables.throwIfUnchecked(thrown);
      }
    }
  }

  /** Waits for all, or for a failure. */
  public void join() {
    join(() -> {});
  }

  /** The same, and runs {@code meanwhile} several times a second. */
  void join(Runnable meanwhile) {
    try {
      for (Thread thread : threads) {
        do {
          thread.join(200);
          check();
          meanwhile.run();
        } while (thread.isAlive());
      }
    } catch (InterruptedException e) {
      throw interrupted();
    }
  }

  public static void sleep(Duration time) {
    try {
      Thread.sleep(time.toMillis());
    } catch (InterruptedException e) {
      throw interrupted();
    }
  }

  /** For a caught {@link InterruptedException}: restores the flag, and gives what to throw. */
  public static CancellationException interrupted() {
    Thread.currentThread().interrupt();
    return new CancellationException("interrupted");
  }

  @Override
  public void close() {
    threads.forEach(Thread::interrupt);
    long deadline = System.nanoTime() + STOP_PATIENCE.toNanos();
    for (Thread thread : threads) {
      Uninterruptibles.joinUninterruptibly(thread, Duration.ofNanos(deadline - System.nanoTime()));
    }
  }
}
