package io.dcatalyst.agent.transport.grpc;

import io.dcatalyst.agent.transport.Cut;
import io.dcatalyst.agent.transport.Failure;
import java.util.List;

/** Failures and cuts on the wire. */
public final class Failures {
  private Failures() {}

  public static List<io.dcatalyst.proto.Cut> encodeCuts(List<Cut> cuts) {
    return cuts.stream()
        .map(
            cut ->
                io.dcatalyst.proto.Cut.newBuilder()
                    .setLost(cut.lost())
                    .setOther(cut.other())
                    .setReason(cut.reason())
                    .build())
        .toList();
  }

  public static List<Cut> decodeCuts(List<io.dcatalyst.proto.Cut> wire) {
    return wire.stream()
        .map(cut -> new Cut(cut.getLost(), cut.getOther(), cut.getReason()))
        .toList();
  }

  public static io.dcatalyst.proto.Failure encode(Failure failure) {
    return io.dcatalyst.proto.Failure.newBuilder()
        .setKind(io.dcatalyst.proto.Failure.Kind.valueOf(failure.kind().name()))
        .setAgent(failure.agent())
        .setMessage(failure.message())
        .build();
  }

  public static Failure decode(io.dcatalyst.proto.Failure wire) {
    Failure.Kind kind =
        switch (wire.getKind()) {
          case BAD_INPUT -> Failure.Kind.BAD_INPUT;
          case AGENT_LOST -> Failure.Kind.AGENT_LOST;
          case CANCELLED -> Failure.Kind.CANCELLED;
          default -> Failure.Kind.AGENT_ERROR;
        };
    return new Failure(kind, wire.getAgent(), wire.getMessage());
  }
}
