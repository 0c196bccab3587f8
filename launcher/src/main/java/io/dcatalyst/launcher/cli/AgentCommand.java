package io.dcatalyst.launcher.cli;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.net.HostAndPort;
import io.dcatalyst.agent.job.Agent;
import io.dcatalyst.agent.job.AgentLog;
import io.dcatalyst.agent.job.Deployments;
import io.dcatalyst.agent.monitor.HealthPort;
import io.dcatalyst.agent.monitor.MetricsPort;
import io.dcatalyst.agent.service.AgentServer;
import io.dcatalyst.agent.tls.Expiry;
import io.dcatalyst.agent.tls.MutualTls;
import io.dcatalyst.agent.transport.grpc.Access;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.frame.DataSource;
import io.dcatalyst.launcher.data.UserData;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code dcatalyst agent}. */
@Command(
    name = "agent",
    description = "Run one agent as a service, for job after job, until it is stopped.",
    mixinStandardHelpOptions = true,
    sortOptions = false,
    footerHeading = "%nExamples:%n",
    footer = {
      "  dcatalyst agent --listen 127.0.0.1:7400 --state agent-0 --data site-a.svm",
      "  dcatalyst agent --listen 0.0.0.0:7400 --state state --tls certs/agent-0"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class AgentCommand implements Callable<Integer> {
  private static final Duration WARNING_PERIOD = Duration.ofHours(12);

  @Option(
      names = "--listen",
      required = true,
      paramLabel = "HOST:PORT",
      description = "Port 0 takes a free one.")
  private String listen;

  @Option(
      names = "--state",
      required = true,
      paramLabel = "DIR",
      description =
          "For the job, its rows and its checkpoints. A restarted agent goes on from there.")
  private Path state;

  @Option(
      names = "--data",
      paramLabel = "FILE",
      description =
          "This site's own rows, which never leave it: a LIBSVM file, a table or jdbc:postgresql://HOST/NAME.")
  private @Nullable String data;

  @Option(
      names = "--sheet",
      paramLabel = "NAME",
      description = "The sheet of a workbook. Default: the first.")
  private @Nullable String sheet;

  @Option(
      names = "--query",
      paramLabel = "SQL",
      description = "Selects the rows of a database. No job can run any other.")
  private @Nullable String query;

  @Option(
      names = "--tls",
      paramLabel = "DIR",
      description = "Use mutual TLS, with ca.crt, tls.crt and tls.key from this folder.")
  private @Nullable Path tls;

  @Option(names = "--insecure", description = "Listen beyond loopback without TLS.")
  private boolean insecure;

  @Option(names = "--threads", paramLabel = "N", description = "To compute on. Default: all cores.")
  private int threads = Runtime.getRuntime().availableProcessors();

  @Option(
      names = "--health",
      paramLabel = "HOST:PORT",
      description = "Serve gRPC health checks there, in plain text.")
  private @Nullable String health;

  @Option(
      names = "--metrics",
      paramLabel = "HOST:PORT",
      description = "Serve Prometheus metrics there, in plain text.")
  private @Nullable String metrics;

  @Option(
      names = "--deployment",
      paramLabel = "NAME",
      description = "Give up, and do not rejoin, a job that --state has from another deployment.")
  private @Nullable String deployment;

  private final AgentLog log = new AgentLog(System.err);

  @Override
  public Integer call() {
    InetSocketAddress address = address("--listen", listen);
    Access access = access(address);
    Optional<Expiry> expiry =
        access instanceof MutualTls mutual ? Optional.of(mutual.expiry()) : Optional.empty();
    if (threads < 1) {
      throw new InputException("--threads " + threads + ": expected 1 or more");
    }
    DataSource ownData = ownData();
    if (deployment != null) {
      Deployments.enter(state, deployment, log);
    }

    AgentServer.Options options =
        new AgentServer.Options(address, state, ownData, access, threads, log, job -> true);
    try (Interruption unused = new Interruption();
        AgentServer server = AgentServer.start(options);
        MetricsPort unusedMetrics = metrics == null ? null : openMetrics(metrics, server, expiry);
        HealthPort unusedHealth = health == null ? null : openHealth(health)) {
      log.info("listening on " + shown(address, server.port()));
      access.ownAgent().ifPresent(id -> log.info("agent=" + id + " uses mutual TLS"));
      try {
        while (true) {
          expiry
              .flatMap(end -> end.warning(Instant.now()))
              .ifPresent(text -> log.info("warning: " + text));
          Thread.sleep(WARNING_PERIOD.toMillis());
        }
      } catch (InterruptedException stopRequested) {
        server.agent().leave(Agent.LEAVE_GRACE);
        log.info("stopped");
      }
    }
    return ExitCode.OK;
  }

  private @Nullable DataSource ownData() {
    if (data == null && (sheet != null || query != null)) {
      throw new InputException("--sheet and --query need --data");
    }
    return data == null ? null : UserData.all(List.of(data), sheet, query).get(0).kept();
  }

  private Access access(InetSocketAddress address) {
    if (tls != null && insecure) {
      throw new InputException("--tls and --insecure exclude each other");
    }
    if (tls != null) {
      return MutualTls.ofAgent(tls);
    }
    if (!insecure && !address.getAddress().isLoopbackAddress()) {
      throw new InputException(
          "--listen "
              + listen
              + " is open to other machines, and so needs --tls DIR (dcatalyst deploy hosts makes the folders) or --insecure");
    }
    return Access.OPEN;
  }

  private MetricsPort openMetrics(String text, AgentServer server, Optional<Expiry> expiry) {
    InetSocketAddress address = address("--metrics", text);
    try {
      MetricsPort port =
          new MetricsPort(
              address,
              () -> server.agent().status(Duration.ZERO, false),
              expiry.map(Expiry::at).orElse(null));
      log.info("metrics at http://" + shown(address, port.port()) + "/metrics");
      return port;
    } catch (IOException e) {
      throw new InputException("--metrics: cannot listen on " + text + ": " + e.getMessage(), e);
    }
  }

  private HealthPort openHealth(String text) {
    InetSocketAddress address = address("--health", text);
    try {
      HealthPort port = new HealthPort(address);
      log.info("health checks at " + shown(address, port.port()));
      return port;
    } catch (IOException e) {
      throw new InputException("--health: cannot listen on " + text + ": " + e.getMessage(), e);
    }
  }

  private static HostAndPort shown(InetSocketAddress address, int port) {
    return HostAndPort.fromParts(address.getHostString(), port);
  }

  private static InetSocketAddress address(String option, String text) {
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
