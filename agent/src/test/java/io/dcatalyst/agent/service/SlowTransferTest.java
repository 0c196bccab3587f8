package io.dcatalyst.agent.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dcatalyst.agent.job.AgentControl;
import io.dcatalyst.agent.job.AgentException;
import io.dcatalyst.agent.job.AgentLog;
import io.dcatalyst.agent.job.Job;
import io.dcatalyst.agent.testing.Eventually;
import io.dcatalyst.agent.testing.TcpRelay;
import io.dcatalyst.agent.transport.grpc.Access;
import io.dcatalyst.agent.transport.grpc.Endpoints;
import io.dcatalyst.common.data.RowBlock;
import io.dcatalyst.common.graph.Topologies;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.proto.AgentStatus;
import io.dcatalyst.proto.StartRequest;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Rows and a model that take longer to cross than the launcher's patience and the keepalive. */
@Tag("slow")
@Timeout(180)
class SlowTransferTest {
  private static final int FEATURES = 4000;
  private static final Duration PATIENCE = Duration.ofSeconds(4);
  private static final Endpoints.Keepalive HASTY =
      new Endpoints.Keepalive(Duration.ofSeconds(1), Duration.ofSeconds(3));

  private final Endpoints endpoints = new Endpoints(Access.OPEN, 1);
  private AgentServer server;
  private TcpRelay relay;
  private RemoteAgent remote;

  @BeforeEach
  void start(@TempDir Path folder) {
    server =
        AgentServer.start(
            new AgentServer.Options(
                new InetSocketAddress(InetAddress.getLoopbackAddress(), 0),
                folder,
                null,
                Access.OPEN,
                1,
                new AgentLog(new PrintStream(OutputStream.nullOutputStream())),
                job -> true),
            UnaryOperator.identity(),
            HASTY);
    relay = new TcpRelay(server.port());
    remote = new RemoteAgent(endpoints, relay::address, PATIENCE);
  }

  @AfterEach
  void stop() {
    remote.close();
    relay.close();
    server.close();
    endpoints.close();
  }

  /** About 40 kB. */
  private static long load(AgentControl agent) {
    Job job =
        new Job(
            "slow",
            0,
            TrainingSpec.DEFAULTS,
            Topologies.create("path", 1, "metropolis", 0),
            Map.of(),
            PATIENCE,
            false,
            false);
    try (AgentControl.Upload upload = agent.load(job)) {
      upload.add(
          new RowBlock(
              new double[] {1, -1},
              new int[] {0, FEATURES / 2, FEATURES},
              IntStream.rangeClosed(1, FEATURES).toArray(),
              new Random(1).doubles(FEATURES).toArray()));
      return upload.finish().getRows();
    }
  }

  private void train() {
    load(server.agent());
    server.agent().start(StartRequest.newBuilder().setJobId("slow").build());
    Eventually.await(
        "the job has finished",
        () -> server.agent().status(Duration.ZERO, false).getState() == AgentStatus.State.FINISHED);
  }

  @Test
  void rowsMayTakeAnyTime() {
    relay.throttle(5000);
    assertThat(load(remote)).isEqualTo(2);
    assertThat(remote.transferredBytes()).isPositive();
  }

  @Test
  void rowsThatStopArrivingAreGivenUp() {
    relay.muteAfter(20_000);
    assertThatThrownBy(() -> load(remote)).isInstanceOf(AgentException.class);
  }

  @Test
  void aModelMayTakeAnyTime() {
    train();
    relay.throttle(4000);
    assertThat(remote.fetch("slow", true).weights())
        .isEqualTo(server.agent().fetch("slow", true).weights());
    assertThat(remote.transferredBytes()).isGreaterThan(8L * FEATURES);
  }

  @Test
  void aModelThatStopsArrivingIsGivenUp() {
    train();
    relay.muteAfter(20_000);
    assertThatThrownBy(() -> remote.fetch("slow", true)).hasMessage("it does not answer");
  }
}
