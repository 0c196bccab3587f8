package io.dcatalyst.launcher.cli;

import com.google.common.net.HostAndPort;
import io.dcatalyst.agent.job.AgentLog;
import io.dcatalyst.agent.service.AgentServer;
import io.dcatalyst.agent.transport.grpc.Access;
import io.dcatalyst.common.InputException;
import io.dcatalyst.launcher.run.TrainingData;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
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
    footer = {"  dcatalyst agent --listen 127.0.0.1:7400 --state agent-0 --data site-a.svm"})
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class AgentCommand implements Callable<Integer> {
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
      description = "This site's own rows, which never leave it.")
  private @Nullable Path data;

  @Option(names = "--insecure", description = "Listen beyond loopback without TLS.")
  private boolean insecure;

  @Option(names = "--threads", paramLabel = "N", description = "To compute on. Default: all cores.")
  private int threads = Runtime.getRuntime().availableProcessors();

  @Override
  public Integer call() {
    InetSocketAddress address = address();
    if (!insecure && !address.isUnresolved() && !address.getAddress().isLoopbackAddress()) {
      throw new InputException(
          "--listen " + listen + " is open to other machines, and so needs --insecure");
    }
    if (threads < 1) {
      throw new InputException("--threads " + threads + ": expected 1 or more");
    }
    if (data != null) {
      TrainingData.requireReadable(data);
    }
    AgentLog log = new AgentLog(System.err);
    try (Interruption unused = new Interruption()) {
      AgentServer server =
          AgentServer.start(
              new AgentServer.Options(
                  address, state, data, Access.OPEN, threads, log, job -> true));
      log.info("listening on " + HostAndPort.fromParts(address.getHostString(), server.port()));
      try {
        new CountDownLatch(1).await();
      } catch (InterruptedException stopRequested) {
        server.leave();
        log.info("stopped");
      }
    }
    return ExitCode.OK;
  }

  private InetSocketAddress address() {
    try {
      HostAndPort parts = HostAndPort.fromString(listen);
      if (parts.hasPort() && !parts.getHost().isEmpty()) {
        return new InetSocketAddress(parts.getHost(), parts.getPort());
      }
    } catch (IllegalArgumentException e) {
      // Told below.
    }
    throw new InputException("--listen " + listen + ": expected HOST:PORT, such as 127.0.0.1:7400");
  }
}
