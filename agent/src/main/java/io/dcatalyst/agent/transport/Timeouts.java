package io.dcatalyst.agent.transport;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * When an agent counts as lost.
 *
 * @param peer how long it may be silent
 * @param step how long it may compute between two rounds or safe points; null for no limit
 */
public record Timeouts(Duration peer, @Nullable Duration step) {
  private static final Duration LONGEST_PULSE = Duration.ofSeconds(1);

  /** How often {@link Mailbox#tick} must be called. */
  public Duration pulsePeriod() {
    Duration share = peer.dividedBy(8);
    return share.compareTo(LONGEST_PULSE) < 0 ? share : LONGEST_PULSE;
  }
}
