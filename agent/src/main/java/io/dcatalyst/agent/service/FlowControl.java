package io.dcatalyst.agent.service;

import io.grpc.stub.CallStreamObserver;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;

/** Makes a thread wait for room in a stream, which would otherwise queue without limit. */
final class FlowControl<T> {
  private final CallStreamObserver<T> stream;
  private boolean ended;

  /** Must be made before the call starts. */
  FlowControl(CallStreamObserver<T> stream) {
    this.stream = stream;
    stream.setOnReadyHandler(this::wake);
  }

  /** False if there is still neither room nor an end after this time. */
  synchronized boolean await(Duration time) {
    long deadline = System.nanoTime() + time.toNanos();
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
    return true;
  }

  /** False if the call has ended. */
  boolean send(T message) {
    synchronized (this) {
      if (ended) {
        return false;
      }
    }
    stream.onNext(message);
    return true;
  }

  synchronized void end() {
    ended = true;
    notifyAll();
  }

  private synchronized void wake() {
    notifyAll();
  }
}
