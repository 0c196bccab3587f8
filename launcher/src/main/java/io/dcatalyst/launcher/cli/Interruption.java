package io.dcatalyst.launcher.cli;

import com.google.common.util.concurrent.Uninterruptibles;
import io.dcatalyst.agent.job.Agent;
import java.util.concurrent.CountDownLatch;

/** While open, Ctrl-C or SIGTERM interrupts the opening thread and gives it time to wind up. */
public final class Interruption implements AutoCloseable {
  private final CountDownLatch done = new CountDownLatch(1);
  private final Thread hook;

  public Interruption() {
    Thread worker = Thread.currentThread();
    hook =
        new Thread(
            () -> {
              worker.interrupt();
              boolean unused =
                  Uninterruptibles.awaitUninterruptibly(done, Agent.LEAVE_GRACE.plusSeconds(2));
            },
            "interruption");
    Runtime.getRuntime().addShutdownHook(hook);
  }

  @Override
  public void close() {
    done.countDown();
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException shuttingDown) {
      // The hook has run.
    }
  }
}
