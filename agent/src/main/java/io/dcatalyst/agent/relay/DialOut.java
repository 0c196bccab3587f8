package io.dcatalyst.agent.relay;

import com.google.common.net.HostAndPort;
import io.grpc.ProxyDetector;
import java.net.SocketAddress;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where an agent that opens no port is found: behind the listening agents that it dials. */
public final class DialOut extends SocketAddress {
  private static final long serialVersionUID = 1L;

  final int agent;
  final transient List<HostAndPort> relays;
  private final transient @Nullable ProxyDetector proxy;

  public DialOut(int agent, List<HostAndPort> relays, @Nullable ProxyDetector proxy) {
    this.agent = agent;
    this.relays = List.copyOf(relays);
    this.proxy = proxy;
  }

  /** For all of the agent's connections. */
  public @Nullable ProxyDetector proxy() {
    return proxy;
  }

  @Override
  public String toString() {
    return "agent " + agent + (proxy == null ? "" : ", through the proxy " + proxy);
  }
}
