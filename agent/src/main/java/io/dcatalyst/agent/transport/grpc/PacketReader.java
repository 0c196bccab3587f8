package io.dcatalyst.agent.transport.grpc;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.protobuf.ByteString;
import io.dcatalyst.agent.transport.Frame;
import io.dcatalyst.engine.host.Message;
import io.dcatalyst.proto.Packet;
import io.dcatalyst.proto.Pulse;
import io.dcatalyst.proto.Round;
import org.jspecify.annotations.Nullable;

/** Puts a stream's packets together into frames. Not thread-safe. */
final class PacketReader {
  private static final int MAX_VECTORS = 1 << 20;

  private record Partial(Frame.Round frame, VectorCursor cursor) {}

  private final long maxNumbers;
  private @Nullable Partial partial;

  PacketReader(long maxNumbers) {
    this.maxNumbers = maxNumbers;
  }

  /**
   * The frame that this packet completes, if any.
   *
   * @throws IllegalArgumentException if the packet breaks the protocol
   */
  @Nullable Frame read(Packet packet) {
    return switch (packet.getKindCase()) {
      case PULSE -> decode(packet.getPulse());
      case ROUND -> begin(packet.getRound());
      case MORE -> extend(packet.getMore());
      case HELLO -> throw new IllegalArgumentException("a second hello");
      case KIND_NOT_SET -> null;
    };
  }

  private @Nullable Frame begin(Round round) {
    checkArgument(partial == null, "a message is shorter than it announced");
    checkArgument(round.getEpoch() >= 0 && round.getRound() >= 0, "a negative epoch or round");
    checkArgument(round.getLengthsCount() <= MAX_VECTORS, "a message has too many vectors");
    long numbers = 0;
    for (int p = 0; p < round.getLengthsCount(); p++) {
      checkArgument(round.getLengths(p) >= 0, "a vector has a negative length");
      numbers += round.getLengths(p);
    }
    checkArgument(
        numbers <= maxNumbers,
        "a message of %s numbers is over the limit of %s",
        numbers,
        maxNumbers);
    checkArgument(
        round.getNumbers().size() == Math.min(numbers, VectorCursor.CHUNK_NUMBERS) * Double.BYTES,
        "a message does not have the length that it announced");
    double[][] parts = new double[round.getLengthsCount()][];
    for (int p = 0; p < parts.length; p++) {
      parts[p] = new double[round.getLengths(p)];
    }
    Frame.Header header =
        new Frame.Header(round.getCheckpointAt(), round.getCheckpointMillis(), round.getOrigin());
    partial =
        new Partial(
            new Frame.Round(round.getEpoch(), round.getRound(), header, new Message(parts)),
            new VectorCursor(parts));
    return extend(round.getNumbers());
  }

  private @Nullable Frame extend(ByteString chunk) {
    Partial current = partial;
    if (current == null) {
      throw new IllegalArgumentException("a message is longer than it announced");
    }
    current.cursor().fill(chunk);
    if (!current.cursor().isDone()) {
      return null;
    }
    partial = null;
    return current.frame();
  }

  private static Frame decode(Pulse pulse) {
    return new Frame.Pulse(
        pulse.getEpoch(),
        pulse.getSent(),
        pulse.getReceived(),
        pulse.getFinished(),
        pulse.hasFailure() ? Failures.decode(pulse.getFailure()) : null,
        Failures.decodeCuts(pulse.getCutsList()));
  }
}
