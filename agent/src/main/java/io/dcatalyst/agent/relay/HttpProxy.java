package io.dcatalyst.agent.relay;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Splitter;
import com.google.common.net.HostAndPort;
import io.dcatalyst.common.InputException;
import io.grpc.HttpConnectProxiedSocketAddress;
import io.grpc.ProxiedSocketAddress;
import io.grpc.ProxyDetector;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.URLDecoder;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The HTTP CONNECT proxy of {@code HTTPS_PROXY}, for all hosts but those in {@code NO_PROXY}. */
public final class HttpProxy implements ProxyDetector {
  private static final Pattern URL =
      Pattern.compile("(?i)(?:http://)?(?:([^:/]*)(?::(.*))?@)?([^@/\\s]+)/?");

  private final HostAndPort proxy;
  private final @Nullable String user;
  private final @Nullable String password;
  private final List<String> exceptions;

  private HttpProxy(Matcher url, String exceptions) {
    proxy = HostAndPort.fromString(url.group(3)).withDefaultPort(80);
    user = url.group(1) == null ? null : decode(url.group(1));
    password = user == null ? null : decode(Optional.ofNullable(url.group(2)).orElse(""));
    this.exceptions =
        Splitter.onPattern("[,\\s]")
            .omitEmptyStrings()
            .splitToStream(exceptions.toLowerCase(Locale.ROOT))
            .map(name -> name.replaceFirst("^\\*?\\.", ""))
            .toList();
  }

  /** Variables may be in small letters too. */
  public static Optional<HttpProxy> of(Map<String, String> environment) {
    String text = variable(environment, "HTTPS_PROXY");
    if (text.isEmpty()) {
      return Optional.empty();
    }
    // The value may hold a password, so it is not shown.
    String problem = "HTTPS_PROXY: expected http://HOST:PORT or http://USER:PASSWORD@HOST:PORT";
    Matcher url = URL.matcher(text);
    if (!url.matches() || text.matches("(?i)(?!http:)\\w+://.*")) {
      throw new InputException(problem);
    }
    try {
      return Optional.of(new HttpProxy(url, variable(environment, "NO_PROXY")));
    } catch (IllegalArgumentException e) {
      throw new InputException(problem);
    }
  }

  private static String variable(Map<String, String> environment, String name) {
    String value = environment.getOrDefault(name, "").strip();
    return value.isEmpty()
        ? environment.getOrDefault(name.toLowerCase(Locale.ROOT), "").strip()
        : value;
  }

  private static String decode(String text) {
    return URLDecoder.decode(text.replace("+", "%2B"), UTF_8);
  }

  @Override
  public @Nullable ProxiedSocketAddress proxyFor(SocketAddress target) throws UnknownHostException {
    if (!(target instanceof InetSocketAddress address) || isExcepted(address.getHostString())) {
      return null;
    }
    InetSocketAddress resolved = new InetSocketAddress(proxy.getHost(), proxy.getPort());
    if (resolved.isUnresolved()) {
      throw new UnknownHostException("the proxy " + proxy.getHost() + " is unknown");
    }
    return HttpConnectProxiedSocketAddress.newBuilder()
        .setTargetAddress(address)
        .setProxyAddress(resolved)
        .setUsername(user)
        .setPassword(password)
        .build();
  }

  private boolean isExcepted(String host) {
    String dotted = "." + host.toLowerCase(Locale.ROOT);
    return exceptions.stream().anyMatch(name -> name.equals("*") || dotted.endsWith("." + name));
  }

  /** Without the password. */
  @Override
  public String toString() {
    return proxy.toString();
  }
}
