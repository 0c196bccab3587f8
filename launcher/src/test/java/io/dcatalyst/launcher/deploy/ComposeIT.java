package io.dcatalyst.launcher.deploy;

import static io.dcatalyst.agent.testing.Eventually.await;
import static org.assertj.core.api.Assertions.assertThat;

import io.dcatalyst.common.testing.Shared;
import io.dcatalyst.launcher.testing.Certified;
import io.dcatalyst.launcher.testing.Cli;
import io.dcatalyst.launcher.testing.Tool;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("docker")
@Tag("slow")
class ComposeIT {
  private static String compose;

  @TempDir Path folder;

  @BeforeAll
  static void findCompose() {
    Docker.requireImage();
    boolean builtIn = !Tool.isInstalled("docker-compose");
    Shared.require(
        !builtIn || Docker.CLI.run("docker compose version").code() == 0,
        "Compose is not installed");
    compose = builtIn ? "docker compose" : "docker-compose";
  }

  private Path up(Path project) {
    String command = compose + " -p " + Docker.uniqueName();
    try {
      String log = Tool.in(project).output(command, "up --exit-code-from launcher");
      assertThat(log).contains("uses mutual TLS", "Converged").doesNotContain("WARNING", "\tat ");
    } finally {
      Tool.in(project).output(command, "down --volumes");
      Docker.unlock(project);
    }
    return project.resolve("out");
  }

  @Test
  void theCheckedInProjectRunsTheDemo() throws IOException {
    Path copy = Files.createDirectory(folder.resolve("docker"));
    for (String name : List.of("compose.yaml", "cluster.yaml")) {
      Files.copy(Shared.root().resolve("docker").resolve(name), copy.resolve(name));
    }
    assertThat(Cli.ofAgents(up(copy), "id")).hasSize(4);
  }

  @Test
  void deployingAgainAddsAgentsAndGivesTheOldJobUp() {
    Path project = folder.resolve("cluster");
    Tool tool = Tool.in(project);
    String endless = "--algorithm extra --tol 1e-300 --max-rounds 1000000000";
    Cli.run("deploy compose --keyless --agents 2", endless, "--out", project).exits(0);
    try {
      tool.output(compose, "up --detach");
      await("the job runs", () -> tool.output(compose, "logs agent-1").contains("epoch 0 starts"));
      assertThat(tool.output(compose, "ps")).contains("dcatalyst-").doesNotContain("cluster_");
      tool.output(compose, "down");

      Cli.run("deploy compose --keyless --agents 3 --out", project).exits(0);
      assertThat(tool.output(compose, "up --exit-code-from launcher"))
          .contains("given up for a new deployment", "Converged");
    } finally {
      tool.output(compose, "down --volumes");
      Docker.unlock(project);
    }
  }

  @Test
  void aGeneratedOneTrainsAfterItsFolderHasMovedAndItsDataHasGone() throws IOException {
    Path data = Files.copy(Shared.dataSet("heart_scale"), folder.resolve("my $data"));
    Cli.run(
            "deploy compose",
            data,
            "--agents 3 --topology path --test",
            data,
            "--out",
            folder.resolve("first"))
        .exits(0);
    Files.delete(data);
    Certified.assertOptimal(
        up(Files.move(folder.resolve("first"), folder.resolve("my $cluster"))), "heart_scale");
  }

  @Test
  void eachAgentMayHaveItsOwnFile() {
    List<Path> sites = List.of(folder.resolve("a/rows"), folder.resolve("b/rows"));
    Certified.splitUnevenly(sites);
    Cli.run(
            "deploy compose --site-data",
            sites.get(0),
            "--site-data",
            sites.get(1),
            "--out",
            folder.resolve("project"))
        .exits(0);
    Certified.assertOptimal(up(folder.resolve("project")), "heart_scale");
  }
}
