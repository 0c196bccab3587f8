package io.dcatalyst.launcher.cli;

import com.google.common.net.HostAndPort;
import io.dcatalyst.agent.audit.AuditLog;
import io.dcatalyst.agent.job.Agent;
import io.dcatalyst.agent.job.AgentLog;
import io.dcatalyst.agent.job.Deployments;
import io.dcatalyst.agent.job.Safeguards;
import io.dcatalyst.agent.monitor.HealthPort;
import io.dcatalyst.agent.monitor.MetricsPort;
import io.dcatalyst.agent.service.AgentServer;
import io.dcatalyst.agent.tls.Expiry;
import io.dcatalyst.agent.tls.MutualTls;
import io.dcatalyst.agent.transport.grpc.Access;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.frame.DataSource;
import io.dcatalyst.engine.policy.Policy;
import io.dcatalyst.launcher.data.UserData;
import io.dcatalyst.launcher.policy.PolicyFile;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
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
      "  dcatalyst agent --listen 0.0.0.0:7400 --state state --tls certs/agent-0",
      "  dcatalyst agent --dial site-a.example:7400 --state state --tls certs/agent-2"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class AgentCommand implements Callable<Integer> {
  private static final Duration WARNING_PERIOD = Duration.ofHours(12);

  @Mixin private ReachOptions reach;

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
      names = "--policy",
      paramLabel = "FILE",
      description = "This site's rules, in YAML. A job that breaks one is refused.")
  private @Nullable Path policy;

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
    Access access = reach.access();
    SocketAddress address = reach.address(access);
    Optional<Expiry> expiry =
        access instanceof MutualTls mutual ? Optional.of(mutual.expiry()) : Optional.empty();
    if (threads < 1) {
      throw new InputException("--threads " + threads + ": expected 1 or more");
    }
    DataSource ownData = ownData();
    Safeguards safeguards =
        new Safeguards(policy(access), access.signatures(), new AuditLog(state));
    if (deployment != null) {
      Deployments.enter(state, deployment, log);
    }

    AgentServer.Options options =
        new AgentServer.Options(address, state, ownData, access, threads, log, job -> true);
    try (Interruption unused = new Interruption();
        AgentServer server = AgentServer.start(options, setup -> setup.with(safeguards));
        MetricsPort unusedMetrics = metrics == null ? null : openMetrics(metrics, server, expiry);
        HealthPort unusedHealth = health == null ? null : openHealth(health)) {
      if (address instanceof InetSocketAddress port) {
        log.info("listening on " + shown(port, server.port()));
      } else {
        log.info("dialling out as " + address);
      }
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

  private Policy policy(Access access) {
    if (policy == null) {
      return Policy.NONE;
    }
    Policy rules = PolicyFile.read(policy);
    if (data == null) {
      throw new InputException(
          "--policy needs --data, since an agent with a policy takes no rows from a launcher");
    }
    if (access.signatures().isEmpty() && rules.minSites() > 1) {
      log.info(
          "warning: min_sites counts sites by their certificates, so without --tls every job is refused");
    }
    return rules;
  }

  private @Nullable DataSource ownData() {
    if (data == null && (sheet != null || query != null)) {
      throw new InputException("--sheet and --query need --data");
    }
    return data == null ? null : UserData.all(List.of(data), sheet, query).get(0).kept();
  }

  private MetricsPort openMetrics(String text, AgentServer server, Optional<Expiry> expiry) {
    InetSocketAddress address = ReachOptions.port("--metrics", text);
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
    InetSocketAddress address = ReachOptions.port("--health", text);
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
}
