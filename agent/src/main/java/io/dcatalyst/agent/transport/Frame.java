package io.dcatalyst.agent.transport;

import io.dcatalyst.engine.host.Message;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What travels on a link. Any frame may arrive late, twice or out of order. */
public sealed interface Frame {
  /** Counts a job's attempts: it rises whenever an agent restarts or an edge is cut. */
  long epoch();

  /** One round's message. Rounds count from 0 in each epoch. */
  record Round(long epoch, long round, Header header, Message message) implements Frame {}

  /**
   * What agents tell each other about checkpoints, along with each round's message.
   *
   * @param checkpointAt the earliest round proposed for the next checkpoint, or 0
   * @param checkpointMillis the longest time that any agent is known to need for one
   * @param origin stands for the members and the checkpoint that the sender's attempt began with; 0
   *     for the whole graph and none
   */
  record Header(long checkpointAt, long checkpointMillis, long origin) {
    public static final Header NONE = new Header(0, 0, 0);
  }

  /**
   * A sign of life, with everything that the receiver must learn outside rounds.
   *
   * @param sent how many of this epoch's messages the sender has put on the link
   * @param received how many of this epoch's messages the sender has had from the receiver
   */
  record Pulse(
      long epoch,
      long sent,
      long received,
      boolean finished,
      @Nullable Failure failure,
      List<Cut> cuts)
      implements Frame {}
}
