package io.dcatalyst.agent.service;

import io.grpc.stub.CallStreamObserver;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;

/** Makes a thread wait for room in a stream, which would otherwise queue without limit. */
final class FlowControl<T> {
  private final CallStreamObserver<T> stream;
  private final Duration patience;
  private boolean ended;

  /** Must be made before the call starts. */
  FlowControl(CallStreamObserver<T> stream, Duration patience) {
    this.stream = stream;
    this.patience = patience;
    stream.setOnReadyHandler(this::wake);
  }

  /** False if the call has ended, or has had no room for too long. */
  boolean send(T message) {
    if (!awaitRoom()) {
      return false;
    }
    stream.onNext(message);
    return true;
  }

  private synchronized boolean awaitRoom() {
    long deadline = System.nanoTime() + patience.toNanos();
    try {
      while (!ended && !stream.isReady()) {
        if (System.nanoTime() >= deadline) {
          return false;
        }
        TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted");
    }
    return !ended;
  }

  synchronized void end() {
    ended = true;
    notifyAll();
  }

  private synchronized void wake() {
    notifyAll();
  }
}
