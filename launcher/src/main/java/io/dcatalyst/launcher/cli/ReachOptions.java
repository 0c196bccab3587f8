package io.dcatalyst.launcher.cli;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.net.HostAndPort;
import io.dcatalyst.agent.relay.DialOut;
import io.dcatalyst.agent.relay.HttpProxy;
import io.dcatalyst.agent.tls.MutualTls;
import io.dcatalyst.agent.transport.grpc.Access;
import io.dcatalyst.common.InputException;
import io.dcatalyst.launcher.cluster.Addresses;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of {@code agent} that say how others reach it, and whom it believes. */
final class ReachOptions {
  @Option(names = "--listen", paramLabel = "HOST:PORT", description = "Port 0 takes a free one.")
  private @Nullable String listen;

  @Option(
      names = "--dial",
      split = "[,\\s]+",
      splitSynopsisLabel = ",",
      paramLabel = "HOST:PORT",
      description =
          "Open no port, and keep connections to these listening agents. Uses HTTPS_PROXY.")
  private List<String> dial = new ArrayList<>();

  @Option(
      names = "--tls",
      paramLabel = "DIR",
      description = "Use mutual TLS, with ca.crt, tls.crt and tls.key from this folder.")
  private @Nullable Path tls;

  @Option(names = "--insecure", description = "Listen beyond loopback, or dial out, without TLS.")
  private boolean insecure;

  @Option(
      names = "--id",
      paramLabel = "N",
      description = "With --dial and --insecure: this agent's place in the cluster file, from 0.")
  private @Nullable Integer id;

  Access access() {
    if (tls != null && insecure) {
      throw new InputException("--tls and --insecure exclude each other");
    }
    return tls == null ? Access.OPEN : MutualTls.ofAgent(tls);
  }

  SocketAddress address(Access access) {
    if ((listen == null) == dial.isEmpty()) {
      throw new InputException("give either --listen HOST:PORT or --dial HOST:PORT,...");
    }
    if (id != null && (listen != null || !insecure)) {
      throw new InputException("--id is for --dial with --insecure; a certificate names its agent");
    }
    if (listen == null) {
      return new DialOut(
          access.ownAgent().orElseGet(this::givenId),
          relays(),
          HttpProxy.of(System.getenv()).orElse(null));
    }
    InetSocketAddress address = port("--listen", listen);
    if (tls == null && !insecure && !address.getAddress().isLoopbackAddress()) {
      throw new InputException(
          "--listen "
              + listen
              + " is open to other machines, and so needs --tls DIR (dcatalyst deploy hosts makes the folders) or --insecure");
    }
    return address;
  }

  private int givenId() {
    if (id == null) {
      throw new InputException(
          "--dial needs --tls DIR (dcatalyst deploy hosts makes the folders), or --insecure and --id N");
    }
    if (id < 0) {
      throw new InputException("--id " + id + ": expected 0 or more");
    }
    return id;
  }

  private List<HostAndPort> relays() {
    Function<String, InputException> refusal = problem -> new InputException("--dial: " + problem);
    Addresses relays = new Addresses();
    dial.forEach(text -> relays.add(text, refusal));
    return Addresses.listening(relays.list(refusal));
  }

  /** One to listen on. */
  static InetSocketAddress port(String option, String text) {
    HostAndPort parts;
    try {
      parts = HostAndPort.fromString(text);
      checkArgument(parts.hasPort() && !parts.getHost().isEmpty());
    } catch (IllegalArgumentException e) {
      throw new InputException(
          option + " " + text + ": expected HOST:PORT, such as 127.0.0.1:7400", e);
    }
    InetSocketAddress address = new InetSocketAddress(parts.getHost(), parts.getPort());
    if (address.isUnresolved()) {
      throw new InputException("cannot listen on " + text + ": unknown host");
    }
    return address;
  }
}
