package io.dcatalyst.launcher.run;

import static io.dcatalyst.agent.testing.Eventually.await;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.common.util.concurrent.Uninterruptibles;
import io.dcatalyst.api.Dataset;
import io.dcatalyst.api.Trainer;
import io.dcatalyst.api.TrainingResult;
import io.dcatalyst.engine.TrainingProgram;
import io.dcatalyst.launcher.testing.Cli;
import io.dcatalyst.proto.AgentStatus.State;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Four agents on a ring, over gRPC, lose agents and links for good. */
@Timeout(300)
class MinAgentsTest {
  /** A method that takes long enough to be disturbed. */
  private static final String LONG = "--algorithm dcatalyst-prox-ed --l2 0.01 --tol 1e-9";

  @TempDir Path folder;
  private final ExecutorService launchers = Executors.newCachedThreadPool();
  private Services sites;

  @AfterEach
  void stop() {
    launchers.shutdownNow();
    if (sites != null) {
      sites.close();
    }
  }

  @Test
  @Tag("slow")
  void threeOfFourCertifyTheirOwnOptimumWithNoLauncher() throws Exception {
    startOnRows();
    Future<Cli> launcher = train("--min-agents 3", LONG);
    awaitCheckpoints();
    launcher.cancel(true);
    sites.crash(0);
    sites.links.slow = false;
    await("three finish", () -> IntStream.of(1, 2, 3).allMatch(id -> is(id, State.FINISHED)));

    assertThat(Cli.run("status --cluster", file()).out())
        .contains("has finished", "left out; unreachable");
    Path out = folder.resolve("fetched");
    assertThat(Cli.run("fetch --cluster", file(), "--out", out).exits(0).out())
        .startsWith("Left out: agent 0. The result is for the rows of the other 3 of 4 agents.");
    assertThat(result(out).get("left_out").toString()).isEqualTo("[0]");
    assertThat(Cli.ofAgents(out, "rows").toString()).isEqualTo("[0, 41, 42, 43]");
    assertSameOptimum(out, LONG, 1, 2, 3);
    assertThat(Cli.read(out.resolve("report.html"))).contains("Left out: agent 0");

    // The others have dropped their links by now.
    sites.start(0);
    await("agent 0 is told", () -> is(0, State.FAILED));
    assertThat(sites.status(0).getFailure().getMessage()).startsWith("agent 0 was left out: ");
    Cli.run("train --cluster", sites.writeClusterFile(file()), "--out", out()).exits(0);
    assertThat(result(out())).containsEntry("left_out", List.of());
  }

  @Test
  @Tag("slow")
  void aRingWithADeadLinkFinishesWithEverybody() throws Exception {
    startOnRows();
    Future<Cli> launcher = train(LONG);
    awaitCheckpoints();
    sites.links.dead.add(Set.of(1, 2));
    sites.links.slow = false;
    assertThat(launcher.get().exits(0).err()).contains("The link between agents 1 and 2 was dead");
    assertThat(result(out())).containsEntry("left_out", List.of());
    assertSameOptimum(out(), LONG, 0, 1, 2, 3);
  }

  @Test
  @Tag("slow")
  void aSplitIntoHalvesWritesNoModelAndCanBeResumed() throws Exception {
    startOnRows();
    Future<Cli> launcher = train("--min-agents 2", LONG);
    awaitCheckpoints();
    sites.links.dead.addAll(List.of(Set.of(1, 2), Set.of(3, 0)));
    sites.links.slow = false;
    assertThat(launcher.get().exits(4).err())
        .contains("that leaves 2 of 4 agents together, and the job needs 3");
    await("all fail", () -> IntStream.range(0, 4).allMatch(id -> is(id, State.FAILED)));
    assertThat(out().resolve("model.txt")).doesNotExist();

    sites.links.dead.clear();
    assertThat(train("--resume", LONG).get().exits(0).err()).doesNotContain("from the beginning");
    assertSameOptimum(out(), LONG, 0, 1, 2, 3);
  }

  @Test
  @Tag("slow")
  void anAgentThatMakesNoProgressIsLeftOut() throws Exception {
    startOnRows();
    sites.links.slow = false;
    CountDownLatch end = new CountDownLatch(1);
    sites.program =
        (spec, rows, host) -> {
          if (host.network().topology().size() == 4 && host.network().id() == 2) {
            Uninterruptibles.awaitUninterruptibly(end);
          }
          return TrainingProgram.run(spec, rows, host);
        };
    try {
      assertThat(train("--min-agents 3 --step-timeout 4s").get().exits(0).out())
          .startsWith("Left out: agent 2.");
      assertThat(sites.status(2).getFailure().getMessage()).contains("no progress for 4s");
      assertSameOptimum(out(), "--tol 1e-9", 0, 1, 3);
    } finally {
      end.countDown();
    }
  }

  /** The lost site alone has the first level, so every other level moves. */
  @ParameterizedTest
  @Tag("slow")
  @ValueSource(
      strings = {
        "train --target y " + LONG,
        "train --target y --cv 3 --l2 0.1,0.01 --algorithm dcatalyst-prox-ed",
        "regress --formula y~x+ward+.site --family binomial"
      })
  void tablesGoOnWithoutTheLostSitesLevels(String command) throws Exception {
    sites = new Services(folder.resolve("sites"), 4);
    for (int id = 0; id < 4; id++) {
      sites.ownData.put(id, writeTable(id));
    }
    start();
    Future<Cli> launcher = launch(command, "--min-agents 3");
    await("all compute", () -> sites.status(1).getCheckpoints() > 0);
    sites.crash(0);
    sites.links.slow = false;
    assertThat(launcher.get().exits(0).out()).startsWith("Left out: agent 0.");
    assertThat(Cli.read(out().resolve("coefficients.csv")))
        .contains("east")
        .doesNotContain("annex");
    assertSameObjective(out(), command, 1, 2, 3);
  }

  @Test
  @Tag("slow")
  void aNoteOnLabelsKnowsTheSurvivorsByTheirOwnIds() throws Exception {
    sites = new Services(folder.resolve("sites"), 4);
    for (int id = 0; id < 4; id++) {
      String rows = "1 1:1 2:2\n1 1:-1\n" + (id == 3 ? "0" : "-1") + " 1:2 2:1\n";
      sites.ownData.put(id, Files.writeString(folder.resolve(id + ".svm"), rows));
    }
    start();
    Future<Cli> launcher = train("--min-agents 3", LONG);
    awaitCheckpoints();
    sites.crash(0);
    sites.links.slow = false;
    launcher.get().exits(0);
    assertThat(Cli.read(out().resolve("result.json")))
        .contains("agents 1, 2 have the labels -1, 1; agent 3 has the labels 0, 1");
  }

  @Test
  void moreAgentsThanThereAreCannotBeAskedFor() {
    assertThat(Cli.run("demo --runtime threads --min-agents 5 --out", out()).exits(2).err())
        .contains("--min-agents 5: there are only 4 agents");
    Cli.run("deploy compose --min-agents 5 --out", out()).exits(2);
    Cli.run("demo --step-timeout 0s --out", out()).exits(2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"hosts --hosts a.example,b.example,dial-out", "compose", "kubernetes"})
  void deploymentsPassTheOptionsOn(String target) throws IOException {
    String written =
        Cli.run("deploy", target, "--min-agents 3 --step-timeout 1h --out", out()).exits(0).out();
    try (Stream<Path> files = Files.list(out())) {
      written += files.filter(Files::isRegularFile).map(Cli::read).toList();
    }
    assertThat(written).contains("--min-agents=3", "--step-timeout=1h");
  }

  @Test
  @Tag("slow")
  void theApiNamesWhoWasLeftOutAndALauncherAttachesWithoutThem() throws Exception {
    startOnRows();
    Trainer trainer =
        Trainer.create()
            .cluster(file())
            .algorithm("dcatalyst-prox-ed")
            .l2(0.01)
            .option("--tol", "1e-9")
            .option("--peer-timeout", "3s")
            .minAgents(3)
            .stepTimeout(Duration.ofMinutes(1));
    Future<TrainingResult> first = launchers.submit(() -> trainer.train(Dataset.onAgents()));
    awaitCheckpoints();
    sites.crash(3);
    await("agent 3 is left out", () -> sites.status(0).getLeftOutCount() > 0);
    CountDownLatch attached = new CountDownLatch(1);
    Future<TrainingResult> second =
        launchers.submit(
            () ->
                trainer
                    .flag("--attach")
                    .start(Dataset.onAgents(), (rounds, objective, gap) -> attached.countDown())
                    .await());
    attached.await();
    sites.links.slow = false;
    assertThat(first.get().leftOut()).containsExactly(3);
    assertThat(first.get().toString()).startsWith("Left out: agent 3.");
    assertThat(second.get().objective()).isEqualTo(first.get().objective());
  }

  @Test
  @Tag("slow")
  void aMaskedJobGoesRoundADeadLinkButNeverWithoutASite() throws Exception {
    startOnRows();
    assertThat(train("--masked --min-agents 3").get().exits(2).err())
        .contains("never goes on without a site");
    Future<Cli> launcher = train("--masked", LONG);
    awaitCheckpoints();
    sites.links.dead.add(Set.of(1, 2));
    sites.links.slow = false;
    assertThat(launcher.get().exits(0).err()).contains("was dead");
    assertSameOptimum(out(), LONG, 0, 1, 2, 3);
  }

  private Path writeTable(int id) throws IOException {
    Random random = new Random(id);
    StringBuilder text = new StringBuilder("y,x,ward\n");
    for (int row = 0; row < 60; row++) {
      String ward = id == 0 ? "annex" : List.of("central", "east", "west").get(row % 3);
      double x = random.nextGaussian();
      text.append(x + row % 3 + 2 * random.nextGaussian() > 1 ? 1 : 0);
      text.append(',').append(x).append(',').append(ward).append('\n');
    }
    return Files.writeString(folder.resolve(id + ".csv"), text);
  }

  private void startOnRows() throws IOException {
    sites = new Services(folder.resolve("sites"), 4);
    for (int id = 0; id < 4; id++) {
      sites.ownData.put(id, Cli.writeRows(folder.resolve(id + ".svm"), 40 + id, id, 1, 2, 1 + id));
    }
    start();
  }

  private void start() throws IOException {
    sites.links.slow = true;
    sites.startAll().writeClusterFile(file());
  }

  private Future<Cli> train(String... options) {
    return launch("train", String.join(" ", options));
  }

  private Future<Cli> launch(String command, String options) {
    return launchers.submit(
        () ->
            Cli.run(
                command,
                options,
                "--topology ring --peer-timeout 3s --cluster",
                file(),
                "--out",
                out()));
  }

  private void awaitCheckpoints() {
    await("checkpoints", () -> sites.status(1).getCheckpoints() > 2);
  }

  private void assertSameOptimum(Path out, String options, int... ids) {
    assertSameObjective(out, "train " + options, ids);
  }

  /** As an undisturbed run on the files of these sites. */
  private void assertSameObjective(Path out, String command, int... ids) {
    Path apart = folder.resolve("apart");
    List<Object> words = new ArrayList<>(List.of(command, "--runtime threads --out", apart));
    IntStream.of(ids).forEach(id -> words.add(sites.ownData.get(id)));
    Cli.run(words.toArray()).exits(0);
    assertThat(result(out))
        .containsEntry("status", "converged")
        .containsEntry("rows", result(apart).get("rows"));
    assertThat((Double) result(out).get("objective"))
        .isCloseTo((Double) result(apart).get("objective"), withinPercentage(1e-4));
  }

  private boolean is(int id, State state) {
    return sites.status(id).getState() == state;
  }

  private static Map<String, Object> result(Path out) {
    return Cli.json(out.resolve("result.json"));
  }

  private Path file() {
    return folder.resolve("cluster.yaml");
  }

  private Path out() {
    return folder.resolve("out");
  }
}
