package io.dcatalyst.agent.monitor;

import io.dcatalyst.proto.AgentStatus;
import io.prometheus.metrics.exporter.httpserver.HTTPServer;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.function.Supplier;

/** Serves {@code /metrics} over HTTP. */
public final class MetricsPort implements AutoCloseable {
  private final HTTPServer server;

  public MetricsPort(InetSocketAddress address, Supplier<AgentStatus> status) throws IOException {
    PrometheusRegistry registry = new PrometheusRegistry();
    registry.register(new AgentMetrics(status));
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
