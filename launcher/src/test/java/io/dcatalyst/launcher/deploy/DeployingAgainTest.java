package io.dcatalyst.launcher.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import io.dcatalyst.agent.job.AgentLog;
import io.dcatalyst.agent.job.Deployments;
import io.dcatalyst.common.io.AtomicFiles;
import io.dcatalyst.common.io.TextInput;
import io.dcatalyst.launcher.testing.Cli;
import io.dcatalyst.launcher.testing.Sites;
import io.dcatalyst.proto.AgentStatus.State;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(240)
class DeployingAgainTest {
  @TempDir Path folder;

  private String deploymentName(String target, String file, String options) {
    Cli.run("deploy", target, folder.resolve("rows"), options, "--out", folder.resolve("out"))
        .exits(0);
    return Pattern.compile("--deployment=(\\w+)")
        .matcher(Cli.read(folder.resolve("out").resolve(file)))
        .results()
        .findFirst()
        .orElseThrow()
        .group(1);
  }

  @ParameterizedTest
  @CsvSource({"compose, compose.yaml", "kubernetes, agents.yaml"})
  void theAgentsAreToldWhenTheJobIsAnother(String target, String file) {
    Cli.writeRows(folder.resolve("rows"), 10, 1, 1);
    String first = deploymentName(target, file, "--l2 1");
    assertThat(deploymentName(target, file, "--l2 1 --memory 3g --peer-timeout 2h"))
        .isEqualTo(first);
    for (String other : List.of("--l2 2", "--l2 1 --agents 3", "--l2 1 --topology ring")) {
      assertThat(deploymentName(target, file, other)).isNotEqualTo(first);
    }
    Cli.writeRows(folder.resolve("rows"), 10, 2, 1);
    assertThat(deploymentName(target, file, "--l2 1")).isNotEqualTo(first);
  }

  private void restartAll(Sites sites, String deployment) {
    AgentLog log = new AgentLog(new PrintStream(OutputStream.nullOutputStream()));
    for (int id = 0; id < 2; id++) {
      Path state = folder.resolve("state-" + id);
      sites.without(id, () -> Deployments.enter(state, deployment, log));
    }
  }

  @Test
  @Tag("slow")
  void agentsRejoinTheirOwnDeploymentsJobAndNoOther() throws InterruptedException {
    Path data = Cli.writeRows(folder.resolve("rows"), 20, 1, 1);
    Path out = folder.resolve("out");
    try (Sites sites = new Sites(folder, 2)) {
      restartAll(sites, "first");
      sites.hold(true);
      Thread launcher =
          new Thread(() -> Cli.run("train", data, "--cluster", sites.file(), "--out", out));
      launcher.start();
      sites.awaitAll(State.RUNNING);
      launcher.interrupt();
      launcher.join();

      restartAll(sites, "first");
      assertThat(sites.status(1).getState()).isEqualTo(State.RUNNING);
      restartAll(sites, "second");
      restartAll(sites, "second");
      assertThat(Cli.run("status --cluster", sites.file()).exits(0).out())
          .contains("was cancelled");
      sites.hold(false);
      Cli.run("train", data, "--l2 1 --attach --cluster", sites.file(), "--out", out).exits(0);
    }
  }

  private String projectOf(Path out) {
    Cli.run("deploy compose --keyless --out", out).exits(0);
    return Cli.read(out.resolve(".env"));
  }

  @Test
  void eachFolderIsAComposeProjectOfItsOwnForGood() throws IOException {
    Path out = folder.resolve("a/cluster");
    assertThat(projectOf(out))
        .containsPattern("(?m)^COMPOSE_PROJECT_NAME=[a-z][-a-z0-9]*$")
        .isEqualTo(projectOf(out))
        .isNotEqualTo(projectOf(folder.resolve("b/cluster")));

    Files.delete(out.resolve(".env"));
    Cli.run("deploy compose --keyless --out", out).exits(0);
    assertThat(out.resolve(".env")).as("of a project that has had no name").doesNotExist();
  }

  @Test
  void aFolderOfPartsTravelsAsOneFile() {
    AtomicFiles.writeString(folder.resolve("parts/part-0"), "1 1:1");
    AtomicFiles.writeString(folder.resolve("parts/part-1"), "-1 1:2");
    Cli.run("deploy compose", folder.resolve("parts"), "--out", folder.resolve("out")).exits(0);
    assertThat(TextInput.readString(folder.resolve("out/data/parts"), 100))
        .isEqualTo("1 1:1\n-1 1:2\n");
  }
}
