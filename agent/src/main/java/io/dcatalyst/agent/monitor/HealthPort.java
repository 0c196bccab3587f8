package io.dcatalyst.agent.monitor;

import com.google.common.base.Throwables;
import io.dcatalyst.agent.transport.grpc.Access;
import io.dcatalyst.agent.transport.grpc.Endpoints;
import io.grpc.Server;
import io.grpc.protobuf.services.HealthStatusManager;
import java.io.IOException;
import java.net.InetSocketAddress;

/** The standard gRPC health service alone, for probes that cannot show a certificate. */
public final class HealthPort implements AutoCloseable {
  private final Endpoints endpoints = new Endpoints(Access.OPEN, 1);
  private final HealthStatusManager health = new HealthStatusManager();
  private final Server server;

  /** Says SERVING whatever the neighbours do, so open it once the agent listens. */
  public HealthPort(InetSocketAddress address) throws IOException {
    server = endpoints.server(address).addService(health.getHealthService()).build();
    try {
      server.start();
    } catch (IOException e) {
      endpoints.close();
      throw new IOException(Throwables.getRootCause(e).getMessage(), e);
    }
  }

  public int port() {
    return server.getPort();
  }

  @Override
  public void close() {
    health.enterTerminalState();
    server.shutdownNow();
    endpoints.close();
  }
}
