package io.dcatalyst.agent.relay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dcatalyst.common.InputException;
import io.grpc.HttpConnectProxiedSocketAddress;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HttpProxyTest {
  @ParameterizedTest
  @CsvSource({
    "http://127.0.0.1:3128, 3128, , ",
    "HTTP://127.0.0.1:3128/, 3128, , ",
    "127.0.0.1:8080, 8080, , ",
    "http://[::1], 80, , ",
    "http://me@127.0.0.1:1, 1, me, ''",
    "http://CORP%5Cme:a%40b+c@d@127.0.0.1:1, 1, CORP\\me, a@b+c@d"
  })
  void theUsualSpellingsAreRead(String text, int port, String user, String password)
      throws IOException {
    HttpConnectProxiedSocketAddress way = way(Map.of("https_proxy", text), "site-a.example");
    assertThat(((InetSocketAddress) way.getProxyAddress()).getPort()).isEqualTo(port);
    assertThat(way.getUsername()).isEqualTo(user);
    assertThat(way.getPassword()).isEqualTo(password);
    assertThat(way.getTargetAddress().isUnresolved()).as("the proxy looks the name up").isTrue();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"socks5://me:sesame@p:1", "https://p:1", "p:sesame", "p:1/path", "me:sesame%@p:1"})
  void othersAreRefusedWithoutShowingAPassword(String text) {
    assertThatThrownBy(() -> HttpProxy.of(Map.of("HTTPS_PROXY", text)))
        .isInstanceOf(InputException.class)
        .hasMessageNotContaining("sesame");
  }

  @Test
  void noProxyNamesHostsAndDomains() throws IOException {
    var variables = Map.of("HTTPS_PROXY", "127.0.0.1:1", "NO_PROXY", "a.example, .B.example");
    assertThat(way(variables, "a.example")).isNull();
    assertThat(way(variables, "site.b.example")).isNull();
    assertThat(way(variables, "beta.example")).isNotNull();
    assertThat(way(Map.of("HTTPS_PROXY", "127.0.0.1:1", "no_proxy", "*"), "any")).isNull();
    assertThat(HttpProxy.of(Map.of("HTTPS_PROXY", " "))).isEmpty();
  }

  private static HttpConnectProxiedSocketAddress way(Map<String, String> variables, String host)
      throws IOException {
    return (HttpConnectProxiedSocketAddress)
        HttpProxy.of(variables).orElseThrow().proxyFor(InetSocketAddress.createUnresolved(host, 1));
  }
}
