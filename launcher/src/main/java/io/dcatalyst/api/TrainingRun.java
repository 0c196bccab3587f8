package io.dcatalyst.api;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.Uninterruptibles;
import io.dcatalyst.engine.host.Progress;
import io.dcatalyst.launcher.run.TrainListener;
import io.dcatalyst.launcher.run.TrainRequest;
import io.dcatalyst.launcher.run.TrainResult;
import io.dcatalyst.launcher.run.Training;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/** A run under way. Any thread may use it. */
public final class TrainingRun {
  private final Training training;
  private final FutureTask<TrainingResult> task;

  TrainingRun(Launch launch, ProgressListener listener) {
    TrainListener relay = new Relay(listener);
    training = new Training(launch.request(), relay);
    task = new FutureTask<>(() -> DCatalystException.translating(() -> run(launch, relay)));
    new Thread(task, "dcatalyst-launcher").start();
  }

  private TrainingResult run(Launch launch, TrainListener relay) {
    try (launch) {
      TrainRequest request = launch.request();
      TrainResult result = request.placement().attach(request, relay).orElseGet(training::run);
      launch.deliver(result);
      return new TrainingResult(result);
    }
  }

  /**
   * Blocks until the run has ended and its local agents are gone.
   *
   * @return the model, and what is proven about it
   * @throws DCatalystException for bad data, or if an agent fails
   * @throws CancellationException after {@link #cancel}, or if this thread is interrupted, which
   *     cancels the run
   */
  public TrainingResult await() {
    try {
      try {
        return task.get();
      } catch (InterruptedException e) {
        cancel();
        Thread.currentThread().interrupt();
        return Objects.requireNonNull(Uninterruptibles.getUninterruptibly(task));
      }
    } catch (ExecutionException e) {
      Throwable cause = e.getCause() == null ? e : e.getCause();
      Throwables.throwIfUnchecked(cause);
      throw new IllegalStateException(cause);
    }
  }

  /**
   * Asks the run to stop, on a cluster too, and returns at once. Checkpoints in {@link Trainer#out}
   * are kept for {@code --resume}. A run that has ended keeps its result.
   */
  public void cancel() {
    training.cancel();
  }

  /** {@return whether {@link #await} would return or throw at once} */
  public boolean isDone() {
    return task.isDone();
  }

  private record Relay(ProgressListener listener) implements TrainListener {
    @Override
    public void progress(Progress progress) {
      listener.progress(progress.rounds(), progress.objective(), progress.gap());
    }

    @Override
    public void event(String sentence) {
      listener.event(sentence);
    }
  }
}
