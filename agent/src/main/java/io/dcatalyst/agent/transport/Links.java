package io.dcatalyst.agent.transport;

import java.time.Duration;
import java.util.Map;

/**
 * One agent's connections to its neighbours, for one job. A link may lose frames, but then it
 * reports {@link Receiver#connected} at both ends once it works again.
 */
public interface Links {
  /** Starts connecting, and keeps the links up until {@link #close}. */
  void open(Receiver receiver);

  /** Never blocks or throws. Of unsent frames, it keeps the last two rounds and the last pulse. */
  void send(int neighbour, Frame frame);

  /** Says where neighbours are, or have moved to, as HOST:PORT by id. */
  default void locate(Map<Integer, String> addresses) {}

  /** Gives frames under way a moment to leave. */
  void close();

  /** Called on any thread. It never blocks, and may send. */
  interface Receiver {
    void connected(int neighbour);

    void disconnected(int neighbour, String reason);

    /** Bytes have come, which may be far from a whole frame. */
    void heard(int neighbour, long bytes);

    void received(int neighbour, Frame frame);

    /** A frame can never be delivered. */
    void undeliverable(int neighbour, String reason);
  }

  /** Makes the links of each job. */
  @FunctionalInterface
  interface Factory {
    Links create(String jobId, int agent, int[] neighbours, Duration peerTimeout);
  }
}
