package io.dcatalyst.agent.transport.grpc;

import io.dcatalyst.proto.ControlGrpc;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status;
import java.util.Objects;

/** Turns away calls to Gossip and Control from strangers and from other protocol versions. */
public final class AccessInterceptor implements ServerInterceptor {
  /** Rises when agents of two releases can no longer run a job together. */
  public static final String PROTOCOL = "1";

  public static final Metadata.Key<String> PROTOCOL_HEADER =
      Metadata.Key.of("dcatalyst-protocol", Metadata.ASCII_STRING_MARSHALLER);

  private final Access access;

  public AccessInterceptor(Access access) {
    this.access = access;
  }

  @Override
  public <Q, R> ServerCall.Listener<Q> interceptCall(
      ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
    Status verdict = judge(call, headers);
    if (verdict.isOk()) {
      return next.startCall(call, headers);
    }
    call.close(verdict, new Metadata());
    return new ServerCall.Listener<>() {};
  }

  private Status judge(ServerCall<?, ?> call, Metadata headers) {
    if (!access.admits(headers)) {
      return Status.UNAUTHENTICATED.withDescription("the caller is not part of this cluster");
    }
    if (ControlGrpc.SERVICE_NAME.equals(call.getMethodDescriptor().getServiceName())
        && !access.isLauncher(call.getAttributes())) {
      return Status.PERMISSION_DENIED.withDescription("only a launcher may control an agent");
    }
    String theirs = Objects.requireNonNullElse(headers.get(PROTOCOL_HEADER), "none");
    if (!theirs.equals(PROTOCOL)) {
      return Status.FAILED_PRECONDITION.withDescription(
          "it speaks protocol version "
              + PROTOCOL
              + " and was called with version "
              + theirs
              + "; install the same release of DCatalyst everywhere");
    }
    return Status.OK;
  }
}
