package io.dcatalyst.agent.transport.grpc;

import io.dcatalyst.agent.transport.Failure;

/** Failures on the wire. */
public final class Failures {
  private Failures() {}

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
