package io.dcatalyst.common.kernel;

import java.util.concurrent.ForkJoinPool;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The threads of one agent. Callers cut work into the same tasks whatever their number. */
public final class Workers implements AutoCloseable {
  public static final Workers NONE = new Workers(1);

  private final @Nullable ForkJoinPool pool;

  public Workers(int threads) {
    pool = threads > 1 ? new ForkJoinPool(threads) : null;
  }

  public int threads() {
    return pool == null ? 1 : pool.getParallelism();
  }

  /** Runs tasks 0 to {@code count − 1}, and returns when all have ended. */
  public void run(int count, IntConsumer task) {
    if (pool == null || count == 1) {
      for (int i = 0; i < count; i++) {
        task.accept(i);
      }
    } else {
      pool.submit(() -> IntStream.range(0, count).parallel().forEach(task)).join();
    }
  }

  @Override
  public void close() {
    if (pool != null) {
      pool.shutdownNow();
    }
  }
}
