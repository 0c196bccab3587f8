package io.dcatalyst.launcher.cluster;

import static io.dcatalyst.agent.testing.Eventually.await;
import static org.assertj.core.api.Assertions.assertThat;

import io.dcatalyst.agent.checkpoint.CheckpointFolder;
import io.dcatalyst.launcher.testing.Cli;
import io.dcatalyst.launcher.testing.LaunchedCommand;
import io.dcatalyst.launcher.testing.Tool;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * Four JVMs with mutual TLS on four machines. Nothing can connect to c or d, and d can connect to
 * nothing but an HTTP proxy that wants a password.
 */
@Tag("slow")
@Timeout(480)
class FirewalledSitesTest {
  private static final List<String> SITES = List.of("a", "b", "c", "d");
  private static final String JOB = "--algorithm extra --l2 1e-7 --tol 1e-12 --max-rounds 5000";

  @TempDir Path folder;
  private final Deque<AutoCloseable> started = new ArrayDeque<>();
  private final LaunchedCommand[] agents = new LaunchedCommand[SITES.size()];
  private Namespaces network;

  @AfterEach
  void stop() throws Exception {
    while (!started.isEmpty()) {
      started.pop().close();
    }
  }

  @Test
  void killingADialOutAgentOrItsRelayChangesNoBit() throws Exception {
    buildNetwork();
    Cli.run("deploy hosts --hosts", listening() + ",dial-out,dial-out", "--out", deployed())
        .exits(0);
    for (int id = 0; id < agents.length; id++) {
      Cli.writeRows(data(id), 30, id, 1, 30, 900);
      startAgent(id);
    }
    Path out = folder.resolve("out");
    LaunchedCommand launcher =
        launch("desk", "train", JOB, "--cluster", deployed().resolve("cluster.yaml"), "--out", out);

    // The launcher asks the first listening agent first, so that one relays.
    for (int victim : new int[] {3, 0}) {
      String epoch = victim == 3 ? "checkpoint-0-" : "checkpoint-1-";
      launcher.awaitWhileRunning(
          "a checkpoint", () -> CheckpointFolder.newestName(state(victim)).compareTo(epoch) > 0);
      agents[victim].close();
      startAgent(victim);
    }
    launcher.end().exits(3);

    assertThat(Cli.ofAgents(out, "restarts").toString()).isEqualTo("[1, 0, 0, 1]");
    assertThat(Cli.ofAgents(out, "peers").toString())
        .isEqualTo("[[1, 2, 3], [0, 2, 3], [0, 1], [0, 1]]");
    assertThat(out.resolve("model.txt")).hasSameBinaryContentAs(undisturbed().resolve("model.txt"));
    assertThat(network.listeningPorts("a")).contains(":7400");
    assertThat(network.listeningPorts("c") + network.listeningPorts("d")).isEmpty();
    assertThat(Cli.read(folder.resolve("proxy.log")))
        .contains("CONNECT " + network.address("a") + ":7400", "CONNECT " + network.address("b"));
    assertThat(agents[3].err()).contains("through the proxy").doesNotContain("sesame");
  }

  private void buildNetwork() throws IOException {
    Tool.require("tinyproxy");
    network = new Namespaces(folder);
    started.push(network);
    network.add("a", "b", "c", "d", "proxy", "desk");
    for (String site : List.of("c", "d")) {
      network.filter(site, "input", "ct state established,related accept");
    }
    network.filter("d", "output", "ip daddr " + network.address("proxy") + " accept");
    assertThat(network.isDropped("desk", "a", 7400)).isFalse();
    assertThat(network.isDropped("a", "c", 7400)).isTrue();
    assertThat(network.isDropped("proxy", "d", 7400)).isTrue();
    assertThat(network.isDropped("d", "a", 7400)).isTrue();

    Path settings =
        Files.writeString(
            folder.resolve("proxy.conf"),
            "Port 3128\nConnectPort 7400\nBasicAuth site sesame\nLogLevel Connect\n");
    Process proxy =
        new ProcessBuilder(network.on("proxy", "tinyproxy", "-d", "-c", settings.toString()))
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("proxy.log").toFile())
            .start();
    started.push(() -> proxy.destroyForcibly().waitFor());
    await("the proxy listens", () -> network.listeningPorts("proxy").contains(":3128"));
  }

  private void startAgent(int id) throws IOException {
    agents[id] =
        launch(
            SITES.get(id),
            id < 2 ? "agent --listen 0.0.0.0:7400" : "agent --dial " + listening(),
            "--tls",
            deployed().resolve("agent-" + id + "/certs"),
            "--state",
            state(id),
            "--data",
            data(id));
  }

  private LaunchedCommand launch(String machine, Object... words) throws IOException {
    String proxy = "export HTTPS_PROXY=http://site:sesame@" + network.address("proxy") + ":3128\n";
    String shell =
        "unset HTTPS_PROXY https_proxy NO_PROXY no_proxy\n"
            + (machine.equals("d") ? proxy : "")
            + "set -- "
            + String.join(" ", network.on(machine))
            + " \"$@\"";
    LaunchedCommand command = new LaunchedCommand(folder, shell, words);
    started.push(command);
    return command;
  }

  private Path undisturbed() throws Exception {
    Path edges = Files.writeString(folder.resolve("edges"), "0 1\n0 2\n0 3\n1 2\n1 3\n");
    Path out = folder.resolve("undisturbed");
    launch(
            "desk",
            "train",
            data(0),
            data(1),
            data(2),
            data(3),
            JOB,
            "--runtime threads --topology",
            edges,
            "--out",
            out)
        .end()
        .exits(3);
    return out;
  }

  private String listening() {
    return network.address("a") + ":7400," + network.address("b") + ":7400";
  }

  private Path deployed() {
    return folder.resolve("cluster");
  }

  private Path state(int id) {
    return folder.resolve("state-" + id);
  }

  private Path data(int id) {
    return folder.resolve(id + ".svm");
  }
}
