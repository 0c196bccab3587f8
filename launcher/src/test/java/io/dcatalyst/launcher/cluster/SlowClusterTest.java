package io.dcatalyst.launcher.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.net.HostAndPort;
import io.dcatalyst.agent.testing.TcpRelay;
import io.dcatalyst.common.io.AtomicFiles;
import io.dcatalyst.launcher.testing.Cli;
import io.dcatalyst.launcher.testing.Sites;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Two agents with TLS, which the launcher and each other reach only through relays. */
@Tag("slow")
@Timeout(300)
class SlowClusterTest {
  @TempDir Path folder;
  private Sites sites;
  private List<TcpRelay> relays;

  @BeforeEach
  void startAgents() {
    sites = new Sites(folder, 2);
    relays =
        IntStream.range(0, 2).mapToObj(id -> new TcpRelay(sites.address(id).getPort())).toList();
    List<HostAndPort> addresses =
        relays.stream().map(relay -> HostAndPort.fromString(relay.address())).toList();
    AtomicFiles.writeString(
        sites.file(), new ClusterFile(addresses, null, sites.tls("launcher")).toYaml());
  }

  @AfterEach
  void stopAgents() {
    relays.forEach(TcpRelay::close);
    sites.close();
  }

  private static Path writeRows(Path file, int rows, int features) {
    return Cli.writeRows(file, rows, 1, DoubleStream.generate(() -> 1).limit(features).toArray());
  }

  @Test
  void aSlowLoadIsMentionedAndChangesNoBit() {
    Path data = writeRows(folder.resolve("rows.svm"), 20_000, 2);
    relays.forEach(relay -> relay.throttle(40_000));
    Path out = folder.resolve("out");
    Cli slow = Cli.run("train", data, "--peer-timeout 4s --cluster", sites.file(), "--out", out);
    assertThat(slow.exits(0).err()).containsPattern("waiting for agent . .* to load its rows");

    Path local = folder.resolve("local");
    Cli.run("train", data, "--agents 2 --runtime threads --out", local).exits(0);
    assertThat(out.resolve("model.txt")).hasSameBinaryContentAs(local.resolve("model.txt"));
  }

  @Test
  void aLinkThatKeepsBreakingIsMentionedAndFailsTheJob() {
    writeRows(sites.data(0), 2, 20_000);
    writeRows(sites.data(1), 2, 20_000);
    relays.forEach(relay -> relay.throttle(100_000).cutAfter(100_000));
    Cli failed =
        Cli.run("train --peer-timeout 10s --cluster", sites.file(), "--out", folder.resolve("out"));
    assertThat(failed.exits(4).err()).contains("has been waiting for", "has got nowhere for 10s");
  }

  @Test
  void rowsThatNeverGetThroughFailTheRun() {
    Path data = writeRows(folder.resolve("rows.svm"), 20_000, 2);
    relays.forEach(relay -> relay.cutAfter(50_000));
    Cli failed =
        Cli.run(
            "train",
            data,
            "--peer-timeout 1s --cluster",
            sites.file(),
            "--out",
            folder.resolve("out"));
    assertThat(failed.exits(4).err()).contains("must be sent again", "did not take the job");
  }
}
