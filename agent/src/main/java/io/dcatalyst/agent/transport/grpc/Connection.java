package io.dcatalyst.agent.transport.grpc;

import io.grpc.ConnectivityState;
import io.grpc.ManagedChannel;

/** A channel that serves one call, with the bytes that it has brought. */
public record Connection(ManagedChannel channel, ByteCounter received) {
  /** Begins the handshakes of TCP, TLS and HTTP/2, a round trip each, ahead of the call. */
  public Connection openEarly() {
    channel.getState(true);
    return this;
  }

  /** For one that was opened early: closes it if it has failed, which a new one may not. */
  public boolean closeIfBroken() {
    ConnectivityState state = channel.getState(false);
    boolean broken = state != ConnectivityState.READY && state != ConnectivityState.CONNECTING;
    if (broken) {
      channel.shutdownNow();
    }
    return broken;
  }
}
