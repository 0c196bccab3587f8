package io.dcatalyst.launcher.tls;

import static org.assertj.core.api.Assertions.assertThat;

import io.dcatalyst.agent.tls.Expiry;
import io.dcatalyst.agent.tls.MutualTls;
import io.dcatalyst.agent.tls.PemFiles;
import io.dcatalyst.common.io.AtomicFiles;
import io.dcatalyst.launcher.testing.Cli;
import io.dcatalyst.launcher.testing.LaunchedCommand;
import io.dcatalyst.launcher.testing.Sites;
import io.dcatalyst.launcher.testing.Tool;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CertificatesTest {
  @TempDir Path folder;

  private Cli issue(Object... options) {
    Path cluster = folder.resolve("cluster.yaml");
    AtomicFiles.writeString(cluster, "agents: [a.example]\n");
    List<Object> words =
        new ArrayList<>(List.of("certificates --cluster", cluster, "--out", folder));
    words.addAll(List.of(options));
    return Cli.run(words.toArray()).exits(0);
  }

  private void assertStrictlyValid() {
    Tool openssl = Tool.in(folder);
    openssl.output(
        "openssl verify -x509_strict -purpose sslserver -CAfile agent-0/ca.crt agent-0/tls.crt");
    openssl.output(
        "openssl verify -x509_strict -purpose sslclient -CAfile agent-0/ca.crt launcher/tls.crt");
  }

  private static Instant end(Path file) {
    return PemFiles.certificates(file).get(0).getNotAfter().toInstant();
  }

  @Test
  void theyPassOpensslsStrictChecks() {
    Tool.require("openssl");
    assertThat(issue().err()).isEmpty();
    assertStrictlyValid();
  }

  @Test
  void theyNameAUsersAuthorityAsItNamesItselfAndDoNotOutliveIt() {
    Tool.require("openssl");
    Tool.in(folder)
        .output(
            "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=Root -days 40 -keyout ca.key -out ca.crt",
            "-addext keyUsage=critical,keyCertSign -addext subjectKeyIdentifier=0A0B0C0D -addext authorityKeyIdentifier=none");
    assertThat(issue("--authority", folder).err()).contains("the authority expires at");
    assertStrictlyValid();
    assertThat(end(folder.resolve("agent-0/tls.crt"))).isEqualTo(end(folder.resolve("ca.crt")));
  }

  @Test
  void theWarningBeginsAMonthAhead() {
    issue("--valid-days 100");
    Expiry expiry = MutualTls.ofAgent(folder.resolve("agent-0")).expiry();
    Instant now = Instant.now();
    assertThat(expiry.warning(now.plus(Duration.ofDays(69)))).isEmpty();
    assertThat(expiry.warning(now.plus(Duration.ofDays(71))).orElseThrow())
        .contains("CN=agent-0 expires at");
    assertThat(expiry.warning(now.plus(Duration.ofDays(101))).orElseThrow()).contains("expired at");
  }

  @Test
  @Tag("slow")
  void anAgentAndALauncherBothWarn() throws IOException {
    try (Sites sites = new Sites(folder, 1, "--valid-days 3");
        LaunchedCommand agent =
            new LaunchedCommand(
                folder,
                "",
                "agent --listen 127.0.0.1:0 --state",
                folder.resolve("state"),
                "--tls",
                sites.tls("agent-0"))) {
      Cli.writeRows(sites.data(0), 20, 1, 1);
      assertThat(
              Cli.run("train --cluster", sites.file(), "--out", folder.resolve("out"))
                  .exits(0)
                  .err())
          .contains("CN=launcher expires at");
      agent.awaitWhileRunning("it warns", () -> agent.err().contains("CN=agent-0 expires at"));
    }
  }
}
