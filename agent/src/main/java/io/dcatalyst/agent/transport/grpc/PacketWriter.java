package io.dcatalyst.agent.transport.grpc;

import io.dcatalyst.agent.transport.Frame;
import io.dcatalyst.proto.Packet;
import io.dcatalyst.proto.Pulse;
import io.dcatalyst.proto.Round;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The frames that wait for a stream, cut into packets on demand. It holds the latest pulse, the two
 * latest rounds and the one under way, all by reference. Not thread-safe.
 */
final class PacketWriter {
  private final TreeSet<Frame.Round> rounds =
      new TreeSet<>(
          (a, b) ->
              a.epoch() != b.epoch()
                  ? Long.compare(a.epoch(), b.epoch())
                  : Long.compare(a.round(), b.round()));
  private Frame.@Nullable Pulse pulse;
  private @Nullable VectorCursor underWay;

  void add(Frame frame) {
    if (frame instanceof Frame.Round round) {
      rounds.add(round);
      if (rounds.size() > 2) {
        rounds.pollFirst();
      }
    } else if (pulse == null || pulse.failure() == null) {
      pulse = (Frame.Pulse) frame;
    }
  }

  boolean isEmpty() {
    return pulse == null && underWay == null && rounds.isEmpty();
  }

  /** Pulses go first, even in the middle of a long message. */
  Packet next() {
    Packet.Builder packet = Packet.newBuilder();
    if (pulse != null) {
      packet.setPulse(encode(pulse));
      pulse = null;
      return packet.build();
    }
    if (underWay != null) {
      packet.setMore(underWay.nextChunk());
    } else {
      Frame.Round frame = rounds.first();
      rounds.remove(frame);
      underWay = new VectorCursor(frame.message().parts());
      packet.setRound(header(frame).setNumbers(underWay.nextChunk()));
    }
    if (underWay.isDone()) {
      underWay = null;
    }
    return packet.build();
  }

  private static Round.Builder header(Frame.Round frame) {
    Round.Builder round =
        Round.newBuilder()
            .setEpoch(frame.epoch())
            .setRound(frame.round())
            .setCheckpointAt(frame.header().checkpointAt())
            .setCheckpointMillis(frame.header().checkpointMillis())
            .setOrigin(frame.header().origin());
    for (double[] part : frame.message().parts()) {
      round.addLengths(part.length);
    }
    return round;
  }

  private static Pulse.Builder encode(Frame.Pulse frame) {
    Pulse.Builder wire =
        Pulse.newBuilder()
            .setEpoch(frame.epoch())
            .setSent(frame.sent())
            .setReceived(frame.received())
            .setFinished(frame.finished())
            .addAllCuts(Failures.encodeCuts(frame.cuts()));
    return frame.failure() == null ? wire : wire.setFailure(Failures.encode(frame.failure()));
  }
}
