package io.dcatalyst.agent.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dcatalyst.agent.checkpoint.StorageException;
import io.dcatalyst.agent.job.AgentLog;
import io.dcatalyst.agent.job.StateFolder;
import io.dcatalyst.agent.transport.grpc.Endpoints;
import io.dcatalyst.agent.transport.grpc.SharedSecret;
import io.dcatalyst.common.InputException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;

/**
 * The main class of an agent that {@code train} starts: {@code STATE_FOLDER JOB_ID THREADS}. It
 * reads the run's secret from standard input, and answers with one line, {@link #LISTENING} or
 * {@link #REFUSED}. When standard input ends its launcher has gone, so it checkpoints and exits.
 */
public final class LocalAgent {
  public static final String LISTENING = "listening on port ";
  public static final String REFUSED = "cannot start: ";

  private LocalAgent() {}

  public static void main(String[] args) throws IOException {
    QuietLogging.install();
    Endpoints.trimNetty();
    Path state = Path.of(args[0]);
    BufferedReader launcher = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    String secret = launcher.readLine();
    if (secret == null) {
      return;
    }
    AgentLog log = new AgentLog(System.err);
    AgentServer server;
    try {
      server =
          AgentServer.start(
              new AgentServer.Options(
                  new InetSocketAddress(InetAddress.getLoopbackAddress(), 0),
                  state,
                  null,
                  new SharedSecret(secret),
                  Integer.parseInt(args[2]),
                  log,
                  args[1]::equals));
    } catch (InputException | StorageException e) {
      System.out.println(REFUSED + e.getMessage());
      return;
    }
    Runtime.getRuntime().addShutdownHook(new Thread(server::leave, "leave"));
    System.out.println(LISTENING + server.port());
    // Plug-ins may print, and belong in the log.
    System.setOut(System.err);
    while (launcher.read() >= 0) {
      // Only the end matters.
    }
    log.info("the launcher has gone");
    state.resolve(StateFolder.SHARD).toFile().delete();
    System.exit(0);
  }
}
