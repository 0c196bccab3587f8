package io.dcatalyst.launcher.run;

import static io.dcatalyst.agent.testing.Eventually.await;
import static io.dcatalyst.agent.testing.Eventually.pause;
import static io.dcatalyst.launcher.testing.Cli.read;
import static org.assertj.core.api.Assertions.assertThat;

import io.dcatalyst.common.testing.Shared;
import io.dcatalyst.engine.testing.Optimum;
import io.dcatalyst.launcher.testing.Cli;
import io.dcatalyst.launcher.testing.LaunchedCommand;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Real JVMs, real signals. */
@DisabledOnOs(OS.WINDOWS)
class ProcessFaultsTest {
  /** Far from converged at its end, so that one wrong or missing step would show in the model. */
  private static final String SLOW =
      "--algorithm extra --l2 1e-9 --agents 3 --topology path --max-rounds ";

  private static final String LONG_RUN = SLOW + "40000";
  private static final String ENDLESS_RUN = SLOW + "1000000000";

  @TempDir static Path shared;
  private static Path data;
  private static String undisturbed;

  @TempDir Path folder;
  private Path out;

  @BeforeAll
  static void trainUndisturbed() {
    data = Cli.writeRows(shared.resolve("rows.svm"), 30, 1, 1e-3, 1, 1e3);
    Cli.run("train", data, LONG_RUN, "--runtime threads --out", shared).exits(3);
    undisturbed = read(shared.resolve("model.txt"));
  }

  @BeforeEach
  void chooseFolder() {
    out = folder.resolve("out put");
  }

  private LaunchedCommand launch(String options) throws IOException {
    return new LaunchedCommand(folder, "", "train", data, options, "--out", out);
  }

  @Test
  @Tag("slow")
  void a9aOnARingOfFourJvmsGivesTheOptimumAndTheBytesOfThreads() throws Exception {
    Path a9a = Shared.dataSet("a9a");
    double optimum = Optimum.withDefaults("a9a").objective();
    Cli.run(
            "train",
            a9a,
            "--agents 4 --topology ring --test",
            Shared.dataSet("a9a.t"),
            "--out",
            out)
        .exits(0);
    assertThat((Double) Cli.json(out.resolve("result.json")).get("objective"))
        .isBetween(optimum * (1 - 1e-12), optimum * (1 + 1e-6));
    List<Long> pids =
        Cli.ofAgents(out, "pid").stream().map(pid -> ((Number) pid).longValue()).toList();
    assertThat(pids).doesNotHaveDuplicates().doesNotContain(ProcessHandle.current().pid());
    assertThat(pids)
        .containsExactly(pid(0), pid(1), pid(2), pid(3))
        .allMatch(pid -> ProcessHandle.of(pid).isEmpty());
    assertThat(Cli.ofAgents(out, "peers"))
        .containsExactly(List.of(1, 3), List.of(0, 2), List.of(1, 3), List.of(0, 2));
    assertThat(log(0)).doesNotContain("WARNING");

    Cli.run("train", a9a, "--agents 4 --topology ring --runtime threads --out", folder).exits(0);
    assertThat(read(out.resolve("model.txt"))).isEqualTo(read(folder.resolve("model.txt")));
  }

  @Test
  @Tag("slow")
  void killingOneAgentThenTwoNeighboursThenFreezingOneChangesNoBit() throws Exception {
    try (LaunchedCommand run = launch(LONG_RUN)) {
      awaitCheckpoint(run);
      run.signal("KILL", pid(2));
      run.awaitWhileRunning("agent 2 is back", () -> log(2).contains("starts from checkpoint"));
      run.signal("KILL", pid(0), pid(1));
      run.awaitWhileRunning("agents 0 and 1 are back", () -> isBack(0) && isBack(1));
      run.signal("STOP", pid(1));
      pause(20_000);
      run.signal("CONT", pid(1));
      assertThat(run.end().exits(3).err())
          .contains("agent 2 was killed by signal 9; restarting it");
      assertThat(run.hasChildren()).isFalse();
    }
    assertThat(read(out.resolve("model.txt"))).isEqualTo(undisturbed);
    assertThat(Cli.ofAgents(out, "restarts")).containsExactly(1, 1, 1);
    assertThat((Double) Cli.ofAgents(out, "waited_seconds").get(0)).isGreaterThan(19);
  }

  private boolean isBack(int agent) {
    return log(agent).matches("(?s).*rejoining.*starts from checkpoint.*");
  }

  @Test
  @Tag("slow")
  void resumeGoesOnAfterTheDeathOfEverythingAfterSigtermAndAfterTheLaunchersDeath()
      throws Exception {
    try (LaunchedCommand run = launch(LONG_RUN)) {
      awaitCheckpoint(run);
      run.signal("KILL", run.pid(), pid(0), pid(1), pid(2));
      await("all are dead", () -> !run.hasChildren());
    }

    try (LaunchedCommand run = launch(LONG_RUN + " --resume")) {

      awaitEpoch(run, 1);
      run.signal("TERM", run.pid());
      assertThat(run.end().exits(143).err()).contains("interrupted. Add --resume");
      assertThat(run.hasChildren()).isFalse();
    }
    assertAllSavedIn(1);

    try (LaunchedCommand run = launch(LONG_RUN + " --resume")) {
      awaitEpoch(run, 2);
      run.signal("KILL", run.pid());
      await("the orphans have gone", () -> !run.hasChildren());
    }
    assertAllSavedIn(2);

    Path newest = out.resolve("agents/1").resolve(newestCheckpoint(1));
    Files.write(newest, Arrays.copyOf(Files.readAllBytes(newest), 100));
    String previous =
        checkpoints(1).stream().filter(name -> !newest.endsWith(name)).findFirst().orElseThrow();
    Cli last = Cli.run("train", data, LONG_RUN, "--resume --runtime threads --out", out).exits(3);
    assertThat(last.err()).contains(newest + " was not used: it is cut short");
    assertThat(log(0)).contains("epoch 3 starts from " + previous);
    assertThat(read(out.resolve("model.txt"))).isEqualTo(undisturbed);
  }

  private void awaitEpoch(LaunchedCommand run, int epoch) {
    String line = "epoch " + epoch + " starts from checkpoint";
    run.awaitWhileRunning(
        line, () -> log(0).contains(line) && log(1).contains(line) && log(2).contains(line));
  }

  private void assertAllSavedIn(int epoch) {
    assertThat(checkpoints(0))
        .anyMatch(
            name ->
                name.startsWith("checkpoint-" + epoch + "-")
                    && checkpoints(1).contains(name)
                    && checkpoints(2).contains(name));
  }

  @Test
  @Tag("slow")
  void anAgentFrozenPastThePeerTimeoutIsNamedAndEarlierResultsStay() throws Exception {
    Files.createDirectories(out);
    Files.writeString(out.resolve("model.txt"), "earlier");
    try (LaunchedCommand run = launch(ENDLESS_RUN + " --peer-timeout 4s")) {
      awaitCheckpoint(run);
      run.signal("STOP", pid(2));
      assertThat(run.end().exits(4).err())
          .contains("error: agent 2 is gone: agent 1 has not heard from it for 4s", "--resume");
      assertThat(run.hasChildren()).isFalse();
    }
    assertThat(checkpoints(0)).isNotEmpty();
    assertThat(out.resolve("model.txt")).hasContent("earlier");
  }

  @Test
  void anAgentThatKeepsDyingIsGivenUp() throws Exception {
    try (LaunchedCommand run = launch(ENDLESS_RUN + " --agents 1 --max-restarts 1")) {
      // The first dies before it has the job, and the second while it works.
      run.awaitWhileRunning("the agent has a pid", () -> Files.exists(out.resolve("agents/0/pid")));
      long first = pid(0);
      run.signal("KILL", first);
      run.awaitWhileRunning("it works", () -> pid(0) != first && !checkpoints(0).isEmpty());
      run.signal("KILL", pid(0));
      assertThat(run.end().exits(4).err())
          .contains("agent 0 is gone: it was killed by signal 9, after 1 restart");
    }
  }

  @Test
  @Tag("slow")
  void rowsThatOverflowAnAgentsHeapExit2WithTheWayOut() throws Exception {
    Path large =
        Files.writeString(
            folder.resolve("large.svm"), "1 1:0.1 70:0.2 900:0.3\n-1 2:0.7\n".repeat(600_000));
    try (LaunchedCommand run =
        new LaunchedCommand(folder, "", "train", large, "--agents 1 --agent-heap 20m --out", out)) {
      assertThat(run.end().exits(2).err())
          .contains("agent 0 ran out of memory", "--agent-heap")
          .doesNotContain("restarting");
    }
  }

  /** A limit on the size of files fails a write just as a full disk does. */
  @Test
  @Tag("slow")
  void aDiskThatTakesNoMoreIsNamed() throws Exception {
    Path wide = Files.writeString(folder.resolve("wide.svm"), read(data) + "1 5000:1\n");
    try (LaunchedCommand run =
        new LaunchedCommand(
            folder, "ulimit -f 16", "train", wide, ENDLESS_RUN, "--runtime threads --out", out)) {
      assertThat(run.end().exits(4).err())
          .containsPattern("error: agent \\d: cannot write .*checkpoint.*: File too large");
    }
    assertThat(out.resolve("agents/0").toFile().list()).noneMatch(name -> name.endsWith(".tmp"));
  }

  @Test
  @Tag("slow")
  void withMinAgentsALocalAgentThatIsNotRestartedIsLeftOut() throws Exception {
    try (LaunchedCommand run =
        launch(SLOW + "5000 --min-agents 2 --max-restarts 0 --peer-timeout 8s")) {
      run.awaitWhileRunning("agent 2 computes", () -> Files.exists(out.resolve("agents/2/job")));
      run.signal("KILL", pid(2));
      assertThat(run.end().exits(3).out()).startsWith("Left out: agent 2.");
    }
    assertThat(Cli.ofAgents(out, "rows").toString()).isEqualTo("[10, 10, 0]");
  }

  private void awaitCheckpoint(LaunchedCommand run) {
    run.awaitWhileRunning(
        "a checkpoint",
        () ->
            !checkpoints(0).isEmpty()
                && checkpoints(0).equals(checkpoints(1))
                && checkpoints(0).equals(checkpoints(2)));
  }

  private Set<String> checkpoints(int agent) {
    String[] names =
        out.resolve("agents/" + agent)
            .toFile()
            .list((unused, name) -> name.startsWith("checkpoint-"));
    return Set.of(Objects.requireNonNullElse(names, new String[0]));
  }

  private String newestCheckpoint(int agent) {
    return checkpoints(agent).stream()
        .max(
            Comparator.comparing((String name) -> Long.parseLong(name.split("-", -1)[1]))
                .thenComparing(name -> Long.parseLong(name.split("-", -1)[2])))
        .orElseThrow();
  }

  private long pid(int agent) {
    return Long.parseLong(read(out.resolve("agents/" + agent + "/pid")).strip());
  }

  private String log(int agent) {
    return read(out.resolve("agents/" + agent + "/agent.log"));
  }
}
