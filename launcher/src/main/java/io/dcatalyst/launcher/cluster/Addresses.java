package io.dcatalyst.launcher.cluster;

import com.google.common.net.HostAndPort;
import com.google.common.net.InetAddresses;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.io.FileErrors;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/** The agents' addresses in id order, checked as they come. */
public final class Addresses {
  public static final int USUAL_PORT = 7400;

  private final List<HostAndPort> list = new ArrayList<>();

  /** Takes HOST:PORT, or HOST for the usual port. */
  public void add(String text, Function<String, InputException> refusal) {
    HostAndPort address;
    try {
      address = parse(text.strip().toLowerCase(Locale.ROOT));
    } catch (IllegalArgumentException | URISyntaxException e) {
      throw refusal.apply(
          FileErrors.quote(text)
              + " is not HOST:PORT, such as site-a.example:7400"
              + (text.contains("_") ? "; a host name has no underscore" : ""));
    }
    if (list.contains(address)) {
      throw refusal.apply(
          "agents " + list.indexOf(address) + " and " + list.size() + " are both at " + address);
    }
    list.add(address);
  }

  public List<HostAndPort> list() {
    return List.copyOf(list);
  }

  private static HostAndPort parse(String text) throws URISyntaxException {
    HostAndPort parts = HostAndPort.fromString(text).withDefaultPort(USUAL_PORT);
    String host = parts.getHost();
    if (parts.getPort() == 0 || !(InetAddresses.isInetAddress(host) || host.matches("[\\w.-]+"))) {
      throw new IllegalArgumentException();
    }
    // gRPC dials only what a URI can hold.
    URI unused = new URI(null, null, host, parts.getPort(), null, null, null);
    return HostAndPort.fromParts(host, parts.getPort());
  }
}
