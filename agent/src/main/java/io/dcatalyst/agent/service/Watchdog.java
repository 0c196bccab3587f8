package io.dcatalyst.agent.service;

import java.time.Duration;

/** Lets a transfer take any time, as long as its count of bytes moves. Not thread-safe. */
final class Watchdog {
  private static final Duration LONGEST_PERIOD = Duration.ofSeconds(2);

  private final Duration period;
  private final long patienceLooks;
  private long lastBytes = -1;

  // In looks, not in time, so that a launcher that was itself frozen does not blame the agent.
  private long stillLooks;

  Watchdog(Duration patience) {
    Duration share = patience.dividedBy(8);
    period = share.compareTo(LONGEST_PERIOD) < 0 ? share : LONGEST_PERIOD;
    patienceLooks = patience.dividedBy(period);
  }

  /** How often {@link #hasStalled} is to be asked. */
  Duration period() {
    return period;
  }

  boolean hasStalled(long bytes) {
    stillLooks = bytes == lastBytes ? stillLooks + 1 : 0;
    lastBytes = bytes;
    return stillLooks >= patienceLooks;
  }
}
