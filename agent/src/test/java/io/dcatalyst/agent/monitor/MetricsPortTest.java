package io.dcatalyst.agent.monitor;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.dcatalyst.proto.AgentStatus;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.URI;
import java.time.Instant;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MetricsPortTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          application/vnd.google.protobuf;proto=io.prometheus.client.MetricFamily;encoding=delimited;q=0.6,text/plain;version=0.0.4;q=0.3 | application/vnd.google.protobuf
          application/openmetrics-text;version=1.0.0;q=0.5,text/plain;version=0.0.4;q=0.3 | application/openmetrics-text
          text/plain;version=1.0.0;escaping=allow-utf-8 | text/plain
          */* | text/plain
          """)
  void everyFormatThatPrometheusAsksForIsServed(String accept, String type) throws IOException {
    AgentStatus status =
        AgentStatus.newBuilder().setState(AgentStatus.State.RUNNING).setJobId("job").build();
    InetSocketAddress address = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
    try (MetricsPort port = new MetricsPort(address, () -> status, Instant.EPOCH)) {
      URI page = URI.create("http://127.0.0.1:" + port.port() + "/metrics");
      HttpURLConnection scrape = (HttpURLConnection) page.toURL().openConnection(Proxy.NO_PROXY);
      scrape.setRequestProperty("Accept", accept);
      assertThat(scrape.getResponseCode()).isEqualTo(200);
      assertThat(scrape.getContentType()).startsWith(type);
      try (InputStream body = scrape.getInputStream()) {
        assertThat(new String(body.readAllBytes(), ISO_8859_1))
            .contains("dcatalyst_round", "dcatalyst_certificate_expiry_timestamp_seconds");
      }
    }
  }
}
