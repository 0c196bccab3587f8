package io.dcatalyst.launcher.deploy;

import static io.dcatalyst.agent.testing.Eventually.await;
import static io.dcatalyst.launcher.deploy.ContainerRing.run;
import static org.assertj.core.api.Assertions.assertThat;

import io.dcatalyst.common.testing.Shared;
import io.dcatalyst.launcher.testing.Certified;
import io.dcatalyst.launcher.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.testcontainers.containers.GenericContainer;

/** One ring of agent containers serves all these jobs in turn. */
@Tag("docker")
@Timeout(400)
@Tag("slow")
class ContainersIT {
  private static final String CLUSTER = " --cluster /in/cluster.yaml ";
  private static final int ROUNDS = 8000;

  /** Far from converged at its end, so that one wrong or missing step would show in the model. */
  private static final String SLOW = "--algorithm extra --l2 1e-9 --max-rounds " + ROUNDS;

  @TempDir static Path hosts;
  private static ContainerRing ring;
  private static GenericContainer<?> station;

  @TempDir Path folder;

  @BeforeAll
  static void startAgents() throws IOException {
    Docker.requireImage();
    Cli.run("deploy hosts --hosts agent-0,agent-1,agent-2,agent-3 --topology ring --out", hosts)
        .exits(0);
    Certified.splitUnevenly(
        IntStream.range(0, ContainerRing.SIZE)
            .mapToObj(id -> hosts.resolve("agent-" + id + "/rows"))
            .toList());
    Files.copy(Shared.dataSet("heart_scale"), hosts.resolve("heart"));
    Cli.writeRows(hosts.resolve("slow"), 40, 1, 1e-3, 1, 1e3);
    ring = new ContainerRing(hosts);
    ring.start();
    station = ring.station();
  }

  @AfterAll
  static void stopAgents() {
    if (ring != null) {
      ring.close();
    }
  }

  private Path results() {
    return ContainerRing.results(station, folder.resolve("out"));
  }

  @Test
  void agentsThatReachOnlyTheirNeighboursTrainOnTheLaunchersData() {
    assertThat(ring.reaches(0, 1)).isTrue();
    assertThat(ring.reaches(0, 2)).isFalse();
    assertThat(ring.reaches(3, 1)).isFalse();
    run(station, "dcatalyst train /in/heart" + CLUSTER).exits(0);
    Path out = results();
    Certified.assertOptimal(out, "heart_scale");
    assertThat(Cli.ofAgents(out, "peers")).hasToString("[[1, 3], [0, 2], [1, 3], [0, 2]]");
  }

  @Test
  void agentsFinishOnTheirOwnFilesAfterTheLauncherIsKilled() {
    // Without this edge the job cannot end before the launcher does.
    ring.leave(1, 0);
    try {
      GenericContainer<?> doomed = ring.station();
      run(doomed, "dcatalyst train" + CLUSTER + ">/dev/null 2>&1 &");
      await(
          "all run",
          () ->
              IntStream.range(0, ContainerRing.SIZE)
                  .allMatch(id -> ring.metric(id, "state.*running") == 1));
      ring.kill(doomed);
    } finally {
      ring.join(1, 0);
    }
    await("the agents finish", () -> ring.metric(0, "state.*finished") == 1);
    run(station, "dcatalyst fetch" + CLUSTER).exits(0);
    Path out = results();
    Certified.assertOptimal(out, "heart_scale");
    assertThat(Cli.ofAgents(out, "rows"))
        .map(rows -> ((Number) rows).intValue())
        .containsExactly(16, 51, 84, 119);
  }

  @Test
  void aRestartedContainerChangesNoBitOfTheModel() {
    Path out = trainDisturbedBy(() -> ring.restart(2));
    assertThat(Cli.ofAgents(out, "restarts"))
        .map(count -> ((Number) count).intValue())
        .containsExactly(0, 0, 1, 0);
    assertThat(ring.agent(2).getLogs())
        .containsPattern("epoch [1-9]\\d* starts from (?!the beginning)");
  }

  @Test
  void norDoesADisconnectedOne() {
    trainDisturbedBy(
        () -> {
          List.of(0, 1).forEach(edge -> ring.leave(1, edge));
          try {
            await(
                "its link is given up",
                () -> ring.metric(0, "neighbour_connected.*neighbour=\"1\"") == 0);
            assertThat(ring.metric(0, "state.*running")).isEqualTo(1);
          } finally {
            List.of(0, 1).forEach(edge -> ring.join(1, edge));
          }
        });
  }

  private Path trainDisturbedBy(Runnable fault) {
    CompletableFuture<Cli> job =
        CompletableFuture.supplyAsync(
            () -> run(station, "dcatalyst train /in/slow" + CLUSTER + SLOW));
    await(
        "there are checkpoints",
        () ->
            job.isDone()
                || (ring.metric(2, "state.*running") == 1 && ring.metric(2, "checkpoints") >= 1));
    assertThat(job).isNotDone();
    fault.run();
    job.join().exits(3);
    Cli.run(
            "train",
            hosts.resolve("slow"),
            SLOW,
            "--agents 4 --topology ring --runtime threads --out",
            folder)
        .exits(3);
    Path out = results();
    assertThat(out.resolve("model.txt")).hasSameBinaryContentAs(folder.resolve("model.txt"));
    return out;
  }

  @Test
  void theImageIsNotRootAndItsHealthCheckTellsWhetherTheAgentListens() {
    assertThat(run(ring.agent(0), "id -u").out().strip()).isEqualTo("10001");
    await("Docker finds it healthy", () -> ring.agent(0).isHealthy());
    String deaf =
        "exec -a 'java Main agent --listen 127.0.0.1:7400' bash -c 'healthcheck; exit $?'";
    List<String> command =
        List.of(
            "docker",
            "run",
            "--rm",
            "--network=none",
            "--entrypoint=bash",
            Docker.IMAGE,
            "-c",
            deaf);
    assertThat(Docker.CLI.run(command).code()).isEqualTo(1);
  }
}
