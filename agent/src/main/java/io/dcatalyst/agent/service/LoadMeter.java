package io.dcatalyst.agent.service;

import io.dcatalyst.agent.transport.grpc.ByteCounter;
import io.dcatalyst.agent.transport.grpc.Endpoints;
import io.dcatalyst.proto.ControlGrpc;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;

/** Counts the bytes of the latest load, so that its launcher can learn that they are arriving. */
final class LoadMeter implements ServerInterceptor {
  private final Endpoints endpoints;
  private volatile ByteCounter latest = new ByteCounter();

  LoadMeter(Endpoints endpoints) {
    this.endpoints = endpoints;
  }

  long bytes() {
    return latest.get();
  }

  @Override
  public <Q, R> ServerCall.Listener<Q> interceptCall(
      ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
    if (call.getMethodDescriptor().equals(ControlGrpc.getLoadMethod())) {
      latest = endpoints.received(call.getAttributes());
    }
    return next.startCall(call, headers);
  }
}
