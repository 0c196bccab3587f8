package io.dcatalyst.launcher.run;

import java.time.Duration;
import java.util.OptionalLong;

/** Bounds the repeats of a transfer, of which each may be slow. Not thread-safe. */
final class Retries {
  private final Duration patience;
  private OptionalLong firstFailureNanos = OptionalLong.empty();

  Retries(Duration patience) {
    this.patience = patience;
  }

  /** To be called on each failure. */
  boolean failedForTooLong() {
    long now = System.nanoTime();
    firstFailureNanos = OptionalLong.of(firstFailureNanos.orElse(now));
    return now - firstFailureNanos.getAsLong() > patience.toNanos();
  }
}
