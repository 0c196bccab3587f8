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

  /** Stands for an agent that opens no port. No real address lacks one. */
  public static final HostAndPort DIAL_OUT = HostAndPort.fromHost("dial-out");

  private final List<HostAndPort> list = new ArrayList<>();

  public static boolean listens(HostAndPort agent) {
    return agent.hasPort();
  }

  public static List<HostAndPort> listening(List<HostAndPort> agents) {
    return agents.stream().filter(Addresses::listens).toList();
  }

  /** Takes HOST:PORT, HOST for the usual port, or dial-out. */
  public void add(String text, Function<String, InputException> refusal) {
    if (text.strip().equalsIgnoreCase(DIAL_OUT.toString())) {
      list.add(DIAL_OUT);
      return;
    }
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

  public List<HostAndPort> list(Function<String, InputException> refusal) {
    if (listening(list).isEmpty()) {
      throw refusal.apply("all agents dial out, but one at least must listen");
    }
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
