package io.dcatalyst.launcher.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.io.Resources;
import io.dcatalyst.common.io.AtomicFiles;
import io.dcatalyst.launcher.testing.Cli;
import io.dcatalyst.launcher.testing.LaunchedCommand;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.health.v1.HealthCheckRequest;
import io.grpc.health.v1.HealthCheckResponse.ServingStatus;
import io.grpc.health.v1.HealthGrpc;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(240)
class AgentCommandTest {
  @TempDir Path folder;

  @Test
  void anAgentThatCannotStartSafelySaysWhy() throws Exception {
    Path state = folder.resolve("state");
    assertThat(Cli.run("agent --listen 0.0.0.0:0 --state", state).exits(2).err())
        .contains("--tls", "--insecure");
    assertThat(Cli.run("agent --listen 7400 --state", state).exits(2).err()).contains("HOST:PORT");
    assertThat(
            Cli.run("agent --listen 127.0.0.1:0 --insecure --tls x --state", state).exits(2).err())
        .contains("exclude");
    assertThat(Cli.run("agent --listen 127.0.0.1:0 --tls", folder, "--state", state).exits(2).err())
        .contains("tls.crt: No such file");
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      for (String option : new String[] {"--health", "--metrics"}) {
        Cli result =
            Cli.run(
                "agent --listen 127.0.0.1:0 --state",
                state,
                option,
                "127.0.0.1:" + taken.getLocalPort());
        assertThat(result.exits(2).err()).contains(option + ": cannot listen");
      }
    }
  }

  @Test
  void theFoldersOfDeployHostsRunWithHealthAndMetrics() throws Exception {
    Path data = Cli.writeRows(folder.resolve("rows.svm"), 40, 1, 1, 10);
    Cli.run("deploy hosts --hosts 127.0.0.1:1,127.0.0.1:2 --out", folder).exits(0);
    try (LaunchedCommand second = agent(1, "--insecure=false");
        LaunchedCommand first = agent(0, "--health 127.0.0.1:0 --metrics 127.0.0.1:0")) {
      Path file = folder.resolve("cluster.yaml");
      AtomicFiles.writeString(
          file,
          Cli.read(file)
              .replace("127.0.0.1:1\"", logged(first, "listening on") + "\"")
              .replace("127.0.0.1:2\"", logged(second, "listening on") + "\""));
      assertThat(second.err()).doesNotContain("metrics", "health");
      ManagedChannel probe =
          Grpc.newChannelBuilder(
                  logged(first, "health checks at"), InsecureChannelCredentials.create())
              .build();
      assertThat(
              HealthGrpc.newBlockingStub(probe)
                  .check(HealthCheckRequest.getDefaultInstance())
                  .getStatus())
          .isEqualTo(ServingStatus.SERVING);
      probe.shutdownNow();

      assertThat(Cli.run("train --cluster", file, "--out", folder.resolve("out")).exits(2).err())
          .contains("without --data");
      Cli.run("train", data, "--cluster", file, "--out", folder.resolve("out")).exits(0);
      Map<String, Object> result = Cli.json(folder.resolve("out/result.json"));
      String page = Resources.toString(URI.create(logged(first, "metrics at")).toURL(), UTF_8);
      String job = "{agent=\"0\",job_id=\"" + result.get("job_id") + "\"";
      assertThat(metric(page, "round" + job))
          .isEqualTo(((Number) result.get("rounds")).doubleValue());
      assertThat(metric(page, "objective" + job)).isEqualTo(result.get("objective"));
      assertThat(metric(page, "gap" + job)).isEqualTo(result.get("gap"));
      assertThat(metric(page, "sent_bytes_total" + job))
          .isEqualTo(
              ((Number) Cli.ofAgents(folder.resolve("out"), "bytes_sent").get(0)).doubleValue());
      assertThat(metric(page, "neighbour_wait_seconds_total" + job + ",neighbour=\"1\""))
          .isPositive();
      assertThat(metric(page, "state{state=\"finished\"")).isEqualTo(1);

      first.signal("TERM", first.pid());
      assertThat(first.end().err()).contains("stopped");
    }
  }

  private LaunchedCommand agent(int id, String options) throws Exception {
    Path home = folder.resolve("agent-" + id);
    return new LaunchedCommand(
        folder,
        "",
        "agent --listen 127.0.0.1:0 --state",
        home.resolve("state"),
        "--tls",
        home.resolve("certs"),
        options);
  }

  private static String logged(LaunchedCommand agent, String before) {
    agent.awaitWhileRunning("it has started", () -> agent.err().contains("uses mutual TLS"));
    return find(agent.err(), before + " ");
  }

  private static double metric(String page, String series) {
    return Double.parseDouble(find(page, "dcatalyst_" + series + "} "));
  }

  private static String find(String text, String before) {
    Matcher word = Pattern.compile(Pattern.quote(before) + "(\\S+)").matcher(text);
    assertThat(word.find()).as("%s in:%n%s", before, text).isTrue();
    return word.group(1);
  }
}
