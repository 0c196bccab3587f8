package io.dcatalyst.agent.transport;

/**
 * How a neighbour's next message is getting on. It tells a slow link, which is waited for as long
 * as bytes come, from one that keeps breaking before the message is whole. Not thread-safe.
 */
final class Arrival {
  private long bytes;
  private int resends;
  private long furthestResendBytes;
  private long resendingNanos;

  /** A message has come, or the neighbour has none on the way. */
  void settle() {
    bytes = 0;
    resends = 0;
    furthestResendBytes = 0;
    resendingNanos = 0;
  }

  void add(long moreBytes) {
    bytes += moreBytes;
  }

  /** The link is new, after a silence of this length, and the message begins again. */
  void restart(long silentNanos) {
    if (resends == 0) {
      resendingNanos = silentNanos;
    } else {
      furthestResendBytes = Math.max(furthestResendBytes, bytes);
    }
    resends++;
    bytes = 0;
  }

  void age(long nanos) {
    resendingNanos += resends > 0 ? nanos : 0;
  }

  /** A resend that has got further than all before it may take as long as it needs. */
  boolean getsNowhere(long patienceNanos) {
    return resendingNanos > patienceNanos
        && furthestResendBytes > 0
        && bytes <= furthestResendBytes;
  }

  long bytes() {
    return bytes;
  }

  int resends() {
    return resends;
  }
}
