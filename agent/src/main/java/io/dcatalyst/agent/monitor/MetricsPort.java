package io.dcatalyst.agent.monitor;

import io.dcatalyst.proto.AgentStatus;
import io.prometheus.metrics.exporter.httpserver.HTTPServer;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Serves {@code /metrics} over HTTP. */
public final class MetricsPort implements AutoCloseable {
  private final HTTPServer server;

  /** The expiry is that of the agent's certificate, if it has one. */
  public MetricsPort(
      InetSocketAddress address, Supplier<AgentStatus> status, @Nullable Instant expiry)
      throws IOException {
    PrometheusRegistry registry = new PrometheusRegistry();
    registry.register(new AgentMetrics(status, expiry));
    server =
        HTTPServer.builder()
            .inetAddress(address.getAddress())
            .port(address.getPort())
            .registry(registry)
            .buildAndStart();
  }

  public int port() {
    return server.getPort();
  }

  @Override
  public void close() {
    server.close();
  }
}
