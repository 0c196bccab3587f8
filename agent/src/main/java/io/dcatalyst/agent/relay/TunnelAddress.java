package io.dcatalyst.agent.relay;

import java.net.SocketAddress;

/** Names an end of a tunnel. Like a socket's address, it equals no other connection's. */
final class TunnelAddress extends SocketAddress {
  private static final long serialVersionUID = 1L;

  private final String name;

  TunnelAddress(String name) {
    this.name = name;
  }

  @Override
  public String toString() {
    return name;
  }
}
