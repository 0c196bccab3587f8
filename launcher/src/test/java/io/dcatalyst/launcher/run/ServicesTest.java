package io.dcatalyst.launcher.run;

import static io.dcatalyst.agent.testing.Eventually.await;
import static io.dcatalyst.agent.testing.Eventually.pause;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.UnixOperatingSystemMXBean;
import io.dcatalyst.agent.job.AgentControl;
import io.dcatalyst.agent.job.Job;
import io.dcatalyst.agent.job.StateFolder;
import io.dcatalyst.agent.transport.grpc.AccessInterceptor;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.data.RowBlock;
import io.dcatalyst.common.graph.Topologies;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.StrengthList;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.engine.host.MemoryCluster;
import io.dcatalyst.engine.host.Message;
import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.engine.testing.Averaging;
import io.dcatalyst.launcher.testing.Cli;
import io.dcatalyst.proto.AgentStatus;
import io.dcatalyst.proto.ControlGrpc;
import io.dcatalyst.proto.StatusRequest;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.health.v1.HealthCheckRequest;
import io.grpc.health.v1.HealthCheckResponse;
import io.grpc.health.v1.HealthGrpc;
import io.grpc.stub.MetadataUtils;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Runs on agents that outlive their launcher. */
@Timeout(600)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ServicesTest {
  private static final long STEPS = 3000;

  private static Services idle;
  private static Cluster idleCaller;
  private static AgentControl.Upload silentCall;
  private static long silentSinceNanos;

  @TempDir Path folder;
  private Services services;
  private TrainRequest request;

  /** While set, the job crawls, so that a test has time for its faults. */
  private final AtomicBoolean crawling = new AtomicBoolean(true);

  /** The silent period passes while the other tests run. */
  @BeforeAll
  static void beginSilence(@TempDir Path folder) {
    idle = new Services(folder, 1).startAll();
    idleCaller = idle.connect();
    silentCall =
        idleCaller
            .agent(0)
            .load(
                new Job(
                    "silent",
                    0,
                    TrainingSpec.DEFAULTS,
                    Topologies.create("path", 1, "metropolis", 0),
                    Map.of(),
                    Duration.ofMinutes(1),
                    false,
                    false));
    await("the call is open", () -> idle.status(0).getState() == AgentStatus.State.LOADING);
    silentSinceNanos = System.nanoTime();
  }

  @AfterAll
  static void endSilence() {
    idleCaller.close();
    idle.close();
  }

  @BeforeEach
  void startAgents() {
    services = new Services(folder, 3).startAll();
    Path data = Cli.writeRows(folder.resolve("rows.svm"), 3000, 1, 1, 2, 0.5);
    request = TrainRequest.of(TrainingData.of(data), services, folder.resolve("out"));
  }

  @AfterEach
  void stopAgents() {
    services.close();
  }

  private static TrainResult run(TrainRequest request) {
    return new Training(request, TrainListener.NONE).run();
  }

  @Test
  void aShortOutcomeComesWithTheStatusThatTellsOfIt() {
    TrainResult result = run(request);
    try (Cluster cluster = services.connect()) {
      AgentControl.Report report = cluster.agent(1).follow(result.job().id(), Duration.ZERO, true);
      assertThat(report.status().getReleased()).isTrue();
      assertThat(report.outcome().weights()).isEqualTo(result.outcome().weights());
      assertThat(cluster.agent(1).follow("another", Duration.ZERO, true).outcome()).isNull();
    }
  }

  private record Running(Training training, Thread thread, CompletableFuture<TrainResult> result) {}

  /** Returns once all agents hold a checkpoint. */
  private Running beginAveraging(TrainRequest toRun) {
    services.program =
        (spec, shard, host) ->
            Averaging.run(host, STEPS, (unused, step) -> pause(crawling.get() ? 50 : 0));
    Training training = new Training(toRun, TrainListener.NONE);
    CompletableFuture<TrainResult> result = new CompletableFuture<>();
    Thread launcher = new Thread(() -> result.complete(training.run()));
    launcher.setUncaughtExceptionHandler((unused, thrown) -> result.completeExceptionally(thrown));
    launcher.start();
    await(
        "checkpoints",
        () -> List.of(0, 1, 2).stream().allMatch(id -> services.status(id).getCheckpoints() > 0));
    return new Running(training, launcher, result);
  }

  private static void assertUndisturbed(Outcome outcome) {
    Outcome expected =
        MemoryCluster.run(
                Topologies.create("path", 3, "metropolis", 0), host -> Averaging.run(host, STEPS))
            .get(0);
    assertThat(outcome.weights()).isEqualTo(expected.weights());
  }

  private void awaitAll(AgentStatus.State state, int... agents) {
    for (int id : agents) {
      await("agent " + id + " is " + state, () -> services.status(id).getState() == state);
    }
  }

  @Test
  @Tag("slow")
  void twoHundredJobsInARowLeaveHeapThreadsAndDescriptorsFlat() {
    List<long[]> usage = new ArrayList<>();
    for (int job = 1; job <= 200; job++) {
      TrainingSpec spec = TrainingSpec.DEFAULTS.with(Options.L2, StrengthList.of(0.001 * job));
      assertThat(run(request.withSpec(spec)).converged()).isTrue();
      if (job == 40 || job == 200) {
        usage.add(usage());
      }
    }
    long[] early = usage.get(0);
    long[] late = usage.get(1);
    System.out.printf(
        "after 40 and 200 jobs: heap %d and %d kB, threads %d and %d, descriptors %d and %d%n",
        early[0] >> 10, late[0] >> 10, early[1], late[1], early[2], late[2]);
    // Keeping each job's rows would take 15 MB, and a thread or descriptor for each job 160.
    assertThat(late[0] - early[0]).isLessThan(3 << 20);
    assertThat(late[1] - early[1]).isLessThan(16);
    assertThat(late[2] - early[2]).isLessThan(8);
    assertThat(services.state(0).toFile().list()).hasSizeLessThanOrEqualTo(6);
  }

  private static long[] usage() {
    pause(1500);
    System.gc();
    return new long[] {
      ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed(),
      ManagementFactory.getThreadMXBean().getThreadCount(),
      ManagementFactory.getOperatingSystemMXBean() instanceof UnixOperatingSystemMXBean unix
          ? unix.getOpenFileDescriptorCount()
          : 0
    };
  }

  @Test
  void anAgentRejoinsByItselfAtANewAddressWithNoLauncherAndTheResultCanBeFetched() {
    Running job = beginAveraging(request);
    String id = services.status(0).getJobId();
    job.thread().interrupt();
    assertThatThrownBy(job.result()::get).isInstanceOf(CancellationException.class);
    assertThatThrownBy(() -> run(request))
        .isInstanceOf(ClusterException.class)
        .hasMessageContaining("busy with job " + id);

    services.crash(1);
    services.start(1);
    crawling.set(false);
    awaitAll(AgentStatus.State.FINISHED, 0, 1, 2);
    assertThat(Cli.read(services.log()))
        .contains("agent=1 job=" + id + " round=0 epoch 1 starts from checkpoint-0-");

    // A finished agent keeps its outcome across a restart, and makes nobody work again.
    services.crash(0);
    services.start(0);
    try (Cluster cluster = services.connect()) {
      CollectedResult collected =
          new JobWatcher(cluster, id, cluster.size(), Duration.ofMinutes(1), TrainListener.NONE)
              .await();
      assertUndisturbed(collected.outcome());
      assertThat(collected.agents().get(1).restarts()).isEqualTo(1);
    }
    assertThat(services.status(2).getEpoch()).isEqualTo(1);
  }

  @Test
  void anAgentThatIsStoppedGetsACheckpointFromAllFirst() throws Exception {
    Running job = beginAveraging(request);
    long saved = services.status(0).getCheckpoints();
    services.stopGracefully(2);
    await("agent 0 has saved", () -> services.status(0).getCheckpoints() > saved);
    assertThat(services.status(0).getState()).isEqualTo(AgentStatus.State.RUNNING);
    services.start(2);
    crawling.set(false);
    assertUndisturbed(job.result().get().outcome());
  }

  @Test
  void anAgentThatHasLostItsStateFolderGetsTheJobAgain() throws Exception {
    Running job = beginAveraging(request);
    services.crash(2);
    StateFolder.delete(services.state(2));
    services.start(2);
    crawling.set(false);
    assertUndisturbed(job.result().get().outcome());
  }

  @Test
  void anAgentThatDiesAgainAndAgainWithNoProgressEndsTheJob() {
    Running job = beginAveraging(request);
    services.program =
        (spec, shard, host) -> {
          while (true) {
            host.network()
                .exchange(
                    Collections.nCopies(host.network().id() == 1 ? 2 : 1, Message.EMPTY)
                        .toArray(Message[]::new));
            pause(20);
          }
        };
    for (int deaths = 0; services.status(2).getState() != AgentStatus.State.FAILED; deaths++) {
      assertThat(deaths).isLessThan(20);
      services.crash(2);
      services.start(2);
    }
    assertThatThrownBy(job.result()::get)
        .cause()
        .hasMessageStartingWith("agent 2 has died 10 times");
  }

  @Test
  void damagedRowsAreNeverTrainedOn() throws Exception {
    Running job = beginAveraging(request);
    services.crash(2);
    Path shard = services.state(2).resolve(StateFolder.SHARD);
    byte[] bytes = Files.readAllBytes(shard);
    bytes[bytes.length - 5] ^= 1;
    Files.write(shard, bytes);
    services.start(2);
    assertThatThrownBy(job.result()::get)
        .cause()
        .isInstanceOf(ClusterException.class)
        .hasMessageContaining("agent 2: cannot rejoin");
    crawling.set(false);
    assertUndisturbed(run(request.with(LaunchOptions.RESUME, true)).outcome());
  }

  @Test
  void aMissingAgentFailsTheJobEverywhereAndResumeGoesOn() {
    TrainRequest impatient = request.with(LaunchOptions.PEER_TIMEOUT, Duration.ofSeconds(3));
    Running job = beginAveraging(impatient);
    services.crash(2);
    assertThatThrownBy(job.result()::get)
        .cause()
        .isInstanceOf(ClusterException.class)
        .hasMessageStartingWith("agent 2 is gone");
    awaitAll(AgentStatus.State.FAILED, 0, 1);
    assertThat(services.status(0).getFailure().getAgent()).isEqualTo(2);

    services.start(2);
    crawling.set(false);
    assertUndisturbed(run(request.with(LaunchOptions.RESUME, true)).outcome());
    assertThat(Cli.read(services.log())).containsPattern("agent=0 .* starts from checkpoint-0-");
  }

  @Test
  void cancellingEndsTheJobEverywhereAndFreesTheCluster() {
    Running job = beginAveraging(request);
    job.training().cancel();
    assertThatThrownBy(job.result()::get).isInstanceOf(CancellationException.class);
    awaitAll(AgentStatus.State.FAILED, 0, 1, 2);
    crawling.set(false);
    assertUndisturbed(run(request).outcome());
  }

  @Test
  void anErrorOnOneAgentEndsTheJobAtOnceAndNamesIt() {
    for (Error error : List.of(new OutOfMemoryError(), new AssertionError("a defect"))) {
      services.program =
          (spec, shard, host) ->
              Averaging.run(
                  host,
                  STEPS,
                  (unused, step) -> {
                    if (step == 5 && host.network().id() == 2) {
                      throw error;
                    }
                  });
      assertThatThrownBy(() -> run(request))
          .isInstanceOf(ClusterException.class)
          .hasMessageStartingWith(
              error instanceof OutOfMemoryError
                  ? "agent 2 ran out of memory"
                  : "agent 2 failed with");
      awaitAll(AgentStatus.State.FAILED, 0, 1, 2);
    }
  }

  @Test
  void agentsTrainOnTheirOwnFilesAndRefuseToResumeOnChangedOnes() throws Exception {
    TrainRequest own = TrainRequest.of(null, services, folder.resolve("out"));
    assertThatThrownBy(() -> run(own))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("without --data");
    StringBuilder all = new StringBuilder();
    for (int id = 0; id < 3; id++) {
      services.crash(id);
      services.ownData.put(id, Cli.writeRows(folder.resolve("site-" + id), 20 + 10 * id, id, 1, 2));
      all.append(Cli.read(services.ownData.get(id)));
      services.start(id);
    }
    TrainResult apart = run(own);
    assertThat(apart.outcome().rowsByAgent()).containsExactly(20, 30, 40);

    Cli.writeRows(services.ownData.get(1), 31, 1, 1, 2);
    assertThatThrownBy(() -> run(own.with(LaunchOptions.RESUME, true)))
        .hasMessageContaining("agent 1 had 30 rows, and now has 31");

    Path joint = Files.writeString(folder.resolve("joint.svm"), all);
    TrainResult together = run(TrainRequest.of(TrainingData.of(joint), services, own.out()));
    assertThat(apart.outcome().objective() / together.outcome().objective())
        .isBetween(1 - 1e-6, 1 + 1e-6);
  }

  @Test
  void healthIsOpenToAllButControlNamesAMismatchedProtocol() {
    ManagedChannel channel =
        Grpc.newChannelBuilder(idleCaller.address(0), InsecureChannelCredentials.create()).build();
    try {
      assertThat(
              HealthGrpc.newBlockingStub(channel)
                  .check(HealthCheckRequest.getDefaultInstance())
                  .getStatus())
          .isEqualTo(HealthCheckResponse.ServingStatus.SERVING);
      Metadata future = new Metadata();
      future.put(AccessInterceptor.PROTOCOL_HEADER, "99");
      assertThatThrownBy(
              () ->
                  ControlGrpc.newBlockingStub(channel)
                      .withInterceptors(MetadataUtils.newAttachHeadersInterceptor(future))
                      .getStatus(StatusRequest.getDefaultInstance()))
          .hasMessageContaining(
              "protocol version " + AccessInterceptor.PROTOCOL + " and was called with version 99");
    } finally {
      channel.shutdownNow();
    }
  }

  /** A server that minded the pings would hang up at the fourth, after 40 s. */
  @Test
  @Order(Integer.MAX_VALUE)
  @Tag("slow")
  void aCallSurvivesTheKeepalivePingsOfASilentPeriod() {
    pause(45_000 - TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - silentSinceNanos));
    silentCall.add(new RowBlock(new double[] {1}, new int[] {0, 0}, new int[0], new double[0]));
    assertThat(silentCall.finish().getRows()).isEqualTo(1);
  }
}
