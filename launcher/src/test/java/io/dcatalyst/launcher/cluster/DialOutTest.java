package io.dcatalyst.launcher.cluster;

import static io.dcatalyst.agent.testing.Eventually.await;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.net.HostAndPort;
import io.dcatalyst.agent.job.AgentLog;
import io.dcatalyst.agent.relay.DialOut;
import io.dcatalyst.agent.relay.Relays;
import io.dcatalyst.agent.service.AgentServer;
import io.dcatalyst.agent.service.RemoteAgent;
import io.dcatalyst.agent.testing.TcpRelay;
import io.dcatalyst.agent.tls.MutualTls;
import io.dcatalyst.agent.transport.grpc.Access;
import io.dcatalyst.agent.transport.grpc.Endpoints;
import io.dcatalyst.launcher.testing.Cli;
import io.dcatalyst.proto.AgentStatus;
import io.grpc.ServerCredentials;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Agents 0 and 1 listen, and agents 2 and 3 dial out, all in this JVM. */
@Timeout(240)
class DialOutTest {
  @TempDir Path folder;
  private final ByteArrayOutputStream log = new ByteArrayOutputStream();
  private final List<AgentServer> servers = new ArrayList<>();

  @AfterEach
  void stop() {
    servers.forEach(AgentServer::close);
  }

  @Test
  void allCommandsReachThemThroughWhicheverAgentIsUp() throws IOException {
    issue();
    startAll(true);
    Path data = Cli.writeRows(folder.resolve("rows.svm"), 400, 1, 1, 10);
    Cli.run("train", data, "--cluster", file(), "--out", out("far")).exits(0);
    assertSameAsLocal(data);

    String endless = "--algorithm extra --l2 1e-9 --set step=1e-9 --max-rounds 100000000 --out";
    CompletableFuture<Cli> launcher =
        CompletableFuture.supplyAsync(
            () -> Cli.run("train", data, "--cluster", file(), endless, out("endless")));
    await("it runs", () -> state(3) == AgentStatus.State.RUNNING);
    assertThat(Cli.run("cancel --cluster", file()).exits(0).out()).contains("Cancelled job");
    launcher.join().exits(4);

    Cli.run("train", data, "--cluster", file(), "--out", out("again")).exits(0);
    servers.get(0).close();
    assertThat(Cli.run("status --cluster", file()).exits(4).out())
        .contains("agent 2 (dial-out): finished", "agent 3 (dial-out): finished");
    Cli.run("fetch --cluster", file(), "--out", out("fetched")).exits(0);
    assertThat(model("fetched")).hasSameBinaryContentAs(model("far"));

    servers.get(3).close();
    assertThat(Cli.run("status --cluster", file()).out())
        .contains("agent 3 (dial-out): unreachable: no listening agent leads to it");
  }

  @Test
  @Tag("slow")
  void manyRowsPassInPlainTextToo() throws IOException {
    startAll(false);
    double[] scales = new double[100];
    Arrays.fill(scales, 1);
    Path data = Cli.writeRows(folder.resolve("rows.svm"), 12_000, 1, scales);
    Cli.run("train", data, "--cluster", file(), "--out", out("far")).exits(0);
    assertSameAsLocal(data);
  }

  @Test
  @Tag("slow")
  void aRelayThatHasFallenSilentIsPassedOver() throws IOException {
    startAll(false);
    try (TcpRelay silent = new TcpRelay(servers.get(0).port())) {
      silent.muteAfter(0);
      List<HostAndPort> relays = List.of(HostAndPort.fromString(silent.address()), address(1));
      assertThat(ask(Access.OPEN, 2, relays).getState()).isEqualTo(AgentStatus.State.IDLE);
    }
  }

  @Test
  void anHonestRelayJoinsOnlyALauncherToTheAgentThatItAsksFor() throws IOException {
    issue();
    start(loopback(), tls(0));
    start(new DialOut(2, List.of(address(0)), null), tls(3));
    await("a refusal", () -> log.toString(UTF_8).contains("the caller is not agent 2"));
    assertThatThrownBy(() -> ask(tls(1), 2, List.of(address(0))))
        .hasMessageContaining("only a launcher may be relayed");
  }

  @Test
  void aRelayThatChecksNothingCanForgeNeitherEnd() throws IOException {
    issue();
    ServerCredentials credentials = tls(0).serverCredentials();
    start(
        loopback(),
        new Access() {
          @Override
          public ServerCredentials serverCredentials() {
            return credentials;
          }
        });
    List<HostAndPort> relay = List.of(address(0));
    start(new DialOut(2, relay, null), tls(3));
    await("it has dialled in", () -> log.toString(UTF_8).contains("connected to"));
    Access launcher = MutualTls.ofLauncher(folder.resolve("certs/launcher"));
    assertThatThrownBy(() -> ask(launcher, 2, relay))
        .hasMessageContaining("agent-3 has answered for agent-2");

    start(new DialOut(3, relay, null), tls(3));
    await("it has dialled in", () -> connections() == 2);
    assertThatThrownBy(() -> ask(tls(0), 3, relay))
        .hasMessageContaining("only a launcher may control an agent");
    assertThat(ask(launcher, 3, relay).getState()).isEqualTo(AgentStatus.State.IDLE);
  }

  @Test
  void whatCannotWorkIsRefused() throws IOException {
    Files.writeString(
        file(), "agents: [127.0.0.1:1, dial-out, Dial-Out]\nedges: [[0, 1], [1, 2]]\n");
    assertThat(refusal("demo --cluster", file(), "--out", out("none")))
        .contains("agents 1 and 2 both dial out");
    assertThat(refusal("deploy hosts --cluster", file(), "--out", out("none")))
        .contains("agents 1 and 2 both dial out");
    assertThat(refusal("deploy hosts --hosts dial-out,dial-out --out", out("none")))
        .contains("one at least must listen");
    Path state = out("state");
    assertThat(refusal("agent --state", state)).contains("either --listen");
    assertThat(refusal("agent --listen 127.0.0.1:0 --dial 127.0.0.1:1 --state", state))
        .contains("either --listen");
    assertThat(refusal("agent --dial 127.0.0.1:1 --insecure --state", state)).contains("--id N");
    assertThat(refusal("agent --dial 127.0.0.1:1 --id 1 --state", state)).contains("--insecure");
    assertThat(refusal("agent --dial a_b --insecure --id 1 --state", state))
        .contains("is not HOST:PORT");
  }

  @Test
  void deployTellsThemWhomToDial() {
    String hosts = "dial-out,site-a.example,site-b.example:7500";
    assertThat(Cli.run("deploy hosts --insecure --hosts", hosts, "--out", out("d")).exits(0).out())
        .contains("agent --dial site-a.example:7400,site-b.example:7500 --id 0 ");
    ClusterFile written = ClusterFile.read(out("d").resolve("cluster.yaml"));
    assertThat(written.agents().get(0)).isEqualTo(Addresses.DIAL_OUT);
    assertThat(written.edges())
        .containsExactly(new int[] {0, 1}, new int[] {0, 2}, new int[] {1, 2});
  }

  private static String refusal(Object... words) {
    return Cli.run(words).exits(2).err();
  }

  private static AgentStatus ask(Access as, int agent, List<HostAndPort> relays) {
    try (Endpoints endpoints = new Endpoints(as, 1);
        RemoteAgent remote =
            new RemoteAgent(
                endpoints, new Relays(endpoints, agent, relays), Duration.ofMinutes(1))) {
      return remote.status(Duration.ZERO, false);
    }
  }

  private void assertSameAsLocal(Path data) throws IOException {
    Path edges = Files.writeString(folder.resolve("edges"), "0 1\n0 2\n0 3\n1 2\n1 3\n");
    Cli.run("train", data, "--runtime threads --topology", edges, "--out", out("near")).exits(0);
    assertThat(model("far")).hasSameBinaryContentAs(model("near"));
  }

  private void issue() throws IOException {
    Files.writeString(file(), "agents: [127.0.0.1:1, 127.0.0.1:2, dial-out, dial-out]");
    Cli.run("certificates --cluster", file(), "--out", folder.resolve("certs")).exits(0);
  }

  private void startAll(boolean secure) throws IOException {
    for (int id = 0; id < 4; id++) {
      start(
          id < 2 ? loopback() : new DialOut(id, List.of(address(0), address(1)), null),
          secure ? tls(id) : Access.OPEN);
    }
    String agents = "agents: [" + address(0) + ", " + address(1) + ", dial-out, dial-out]\n";
    Files.writeString(file(), agents + (secure ? "tls: certs/launcher\n" : ""));
    await("both have dialled both", () -> connections() == 4);
  }

  private long connections() {
    return log.toString(UTF_8).lines().filter(line -> line.contains(" connected to ")).count();
  }

  private void start(SocketAddress where, Access access) {
    servers.add(
        AgentServer.start(
            new AgentServer.Options(
                where,
                folder.resolve("state-" + servers.size()),
                null,
                access,
                1,
                new AgentLog(new PrintStream(log, true, UTF_8)),
                job -> true)));
  }

  private static SocketAddress loopback() {
    return new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
  }

  private HostAndPort address(int id) {
    return HostAndPort.fromParts("127.0.0.1", servers.get(id).port());
  }

  private AgentStatus.State state(int id) {
    return servers.get(id).agent().status(Duration.ZERO, false).getState();
  }

  private Access tls(int id) {
    return MutualTls.ofAgent(folder.resolve("certs/agent-" + id));
  }

  private Path file() {
    return folder.resolve("cluster.yaml");
  }

  private Path out(String name) {
    return folder.resolve(name);
  }

  private Path model(String name) {
    return out(name).resolve("model.txt");
  }
}
