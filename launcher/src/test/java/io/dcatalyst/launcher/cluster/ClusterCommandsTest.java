package io.dcatalyst.launcher.cluster;

import static io.dcatalyst.agent.testing.Eventually.await;
import static org.assertj.core.api.Assertions.assertThat;

import io.dcatalyst.agent.job.StateFolder;
import io.dcatalyst.common.io.AtomicFiles;
import io.dcatalyst.common.io.Json;
import io.dcatalyst.launcher.testing.Cli;
import io.dcatalyst.launcher.testing.Sites;
import io.dcatalyst.proto.AgentStatus.State;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Jobs whose launcher has gone. */
@Timeout(240)
class ClusterCommandsTest {
  @TempDir Path folder;
  private Sites sites;
  private Path data;
  private Path out;

  @BeforeEach
  void startAgents() {
    sites = new Sites(folder, 3);
    data = Cli.writeRows(folder.resolve("rows.svm"), 60, 1, 1, 10);
    out = folder.resolve("out");
  }

  @AfterEach
  void stopAgents() {
    sites.close();
  }

  private Cli run(String command) {
    return Cli.run(command, "--cluster", sites.file());
  }

  private Cli train(String options) {
    return Cli.run("train", data, options, "--cluster", sites.file(), "--out", out);
  }

  /** Leaves a held job behind, and returns its id. */
  private String submitAndGo(String options) throws Exception {
    sites.hold(true);
    FutureTask<Cli> launcher = new FutureTask<>(() -> train(options));
    Thread thread = new Thread(launcher);
    thread.start();
    sites.awaitAll(State.RUNNING);
    thread.interrupt();
    assertThat(launcher.get().exits(130).err()).contains("The agents go on");
    return sites.status(0).getJobId();
  }

  private void assertModelOfALocalRun() {
    Path local = folder.resolve("local");
    Cli.run("train", data, "--agents 3 --topology path --runtime threads --out", local).exits(0);
    assertThat(out.resolve("model.txt")).hasSameBinaryContentAs(local.resolve("model.txt"));
  }

  private Object jobOfResult() {
    return Cli.json(out.resolve("result.json")).get("job_id");
  }

  @Test
  void statusShowsTheJobASecondIsRefusedAndFetchWaitsForTheModel() throws Exception {
    assertThat(run("status").exits(0).out())
        .contains("no job", "agent 2 (" + sites.address(2) + "): idle");
    assertThat(run("fetch").exits(2).err()).contains("the cluster has no job");
    String job = submitAndGo("--seed 0");

    assertThat(run("status").exits(0).out()).contains("Job " + job, "is running", "20 rows");
    assertThat(Json.read("status", run("status --json").exits(0).out()))
        .containsEntry("state", "running")
        .containsEntry("job_id", job);
    assertThat(train("--l2 1").exits(4).err()).contains("busy with job " + job, "cancel");
    assertThat(train("--l2 1 --attach").exits(4).err()).contains("busy with job " + job);

    CompletableFuture<Cli> fetch =
        CompletableFuture.supplyAsync(
            () -> Cli.run("fetch --test", data, "--cluster", sites.file(), "--out", out));
    sites.hold(false);
    assertThat(fetch.get().exits(0).out()).contains("Converged", "test");
    assertModelOfALocalRun();
    assertThat(out.resolve("report.html")).exists();
    assertThat(run("status").exits(0).out()).contains("has finished");
    assertThat(run("cancel").exits(0).out()).contains("No job is running");
    assertThat(sites.log()).containsPattern("agent=2 job=" + job + " round=[1-9][0-9]* finished");
  }

  @Test
  void oneFinishedAgentIsEnoughForTheModel() throws Exception {
    submitAndGo("--seed 0");
    sites.hold(false);
    sites.awaitAll(State.FINISHED);
    sites.without(
        0,
        () -> {
          assertThat(run("status").exits(4).out()).contains("has finished", "unreachable");
          assertThat(run("cancel").exits(4).err()).contains("agent 0", "was not told");
          StateFolder.delete(folder.resolve("state-0"));
        });
    assertThat(sites.status(0).getState()).isEqualTo(State.IDLE);
    sites.without(1, () -> Cli.run("fetch --cluster", sites.file(), "--out", out).exits(0));
    assertModelOfALocalRun();
  }

  @Test
  void cancelFreesTheClusterForTheNextJob() throws Exception {
    String job = submitAndGo("--l2 1");
    assertThat(run("cancel").exits(0).out()).contains("Cancelled job " + job);
    sites.hold(false);
    sites.awaitAll(State.FAILED);
    assertThat(run("status").exits(0).out()).contains("was cancelled");
    assertThat(run("fetch").exits(4).err()).contains("cancelled");
    train("--seed 0").exits(0);
    assertModelOfALocalRun();
  }

  @Test
  void aRetriedLauncherTakesUpItsJobOnce() throws Exception {
    String job = submitAndGo("--attach");
    Path other = Cli.writeRows(folder.resolve("other.svm"), 60, 2, 1, 10);
    Cli.run("train", other, "--attach --cluster", sites.file(), "--out", out).exits(4);
    CompletableFuture<Cli> retry = CompletableFuture.supplyAsync(() -> train("--attach"));
    sites.hold(false);
    assertThat(retry.get().exits(0).err()).contains("already has this job");
    assertThat(jobOfResult()).isEqualTo(job);
    assertModelOfALocalRun();

    train("--attach").exits(0);
    assertThat(jobOfResult()).isNotEqualTo(job);
  }

  @Test
  void aRetriedLauncherResumesAJobThatHadLostAnAgent() throws Exception {
    submitAndGo("--attach --peer-timeout 5s");
    sites.without(
        2,
        () -> {
          sites.hold(false);
          await("the job fails", () -> sites.status(0).getState() == State.FAILED);
        });
    assertThat(run("status").exits(4).out()).contains("has failed");
    assertThat(train("--attach").exits(0).err()).contains("going on from its checkpoints");
    assertModelOfALocalRun();
  }

  @Test
  void optionsThatContradictTheClusterAreRefused() {
    assertThat(train("--agents 4").exits(2).err()).contains("--agents 4", "lists 3");
    assertThat(train("--runtime threads").exits(2).err()).contains("--runtime is for local agents");
    assertThat(Cli.run("train", data, "--attach").exits(2).err())
        .contains("--attach is for a --cluster");

    String text = Cli.read(sites.file());
    String first = sites.address(0) + "\"";
    String second = sites.address(1) + "\"";
    AtomicFiles.writeString(
        sites.file(), text.replace(first, "?").replace(second, first).replace("?", second));
    assertThat(train("--seed 0").exits(2).err()).contains("the one whose certificate names agent-");
    AtomicFiles.writeString(sites.file(), text);
    await("the agents are free", () -> train("--agents 3").code() == 0);
  }
}
