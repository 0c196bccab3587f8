package io.dcatalyst.launcher.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import io.dcatalyst.engine.policy.Policy;
import io.dcatalyst.launcher.policy.PolicyFile;
import io.dcatalyst.launcher.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DeployPoliciesTest {
  private static final String HOSTS = "deploy hosts --hosts a.example,b.example,c.example";

  @TempDir Path folder;
  private Path out;
  private Path rows;

  @BeforeEach
  void writeRows() {
    out = folder.resolve("cluster");
    rows = Cli.writeRows(folder.resolve("rows"), 10, 1, 1);
  }

  private Cli withSites(String command, Object... options) {
    List<Object> words =
        new ArrayList<>(
            List.of(
                command,
                "--site-data",
                rows,
                "--site-data",
                rows,
                "--site-data",
                rows,
                "--out",
                out));
    words.addAll(List.of(options));
    return Cli.run(words.toArray());
  }

  @Test
  void everyCommentedRuleCanBeSwitchedOn() throws IOException {
    assertThat(withSites(HOSTS).exits(0).out()).doesNotContain("--policy");
    Path file = out.resolve("agent-2/policy.yaml");
    assertThat(PolicyFile.read(file).requireMasked()).isFalse();
    Files.writeString(file, Cli.read(file).replaceAll("(?m)^#(?=\\w)", ""));
    assertThat(PolicyFile.read(file))
        .isEqualTo(
            new Policy(true, true, 3, 20, 3, 0.33, Optional.of(List.of("age", "sex", "outcome"))));
  }

  @Test
  void maskedHostsRequireMasksAndKeepTheirEdits() throws IOException {
    String steps = withSites(HOSTS, "--masked").exits(0).out();
    assertThat(steps)
        .contains("--policy " + out.resolve("agent-1/policy.yaml"))
        .containsPattern("dcatalyst train .*--masked");
    assertThat(Cli.read(out.resolve("agent-1/run.sh"))).contains("--policy \"$here/policy.yaml\"");
    Path edited = out.resolve("agent-1/policy.yaml");
    assertThat(PolicyFile.read(edited).requireMasked()).isTrue();
    Files.writeString(edited, Cli.read(edited) + "min_rows: 50\n");

    Path rules = Files.writeString(folder.resolve("rules.yaml"), "min_rows: 7\n");
    assertThat(withSites(HOSTS, "--policy", rules).exits(0).out())
        .contains("agent-1/policy.yaml has been edited");
    assertThat(PolicyFile.read(edited).minRows()).isEqualTo(50);
    assertThat(PolicyFile.read(out.resolve("agent-0/policy.yaml")).minRows()).isEqualTo(7);
  }

  @Test
  void eachContainerGetsItsOwnPolicy() {
    withSites("deploy compose", "--masked").exits(0);
    Tree services = Tree.documents(Cli.read(out.resolve("compose.yaml"))).get(0).at("services");
    assertThat(services.texts("launcher.command")).contains("--masked");
    assertThat(services.texts("agent-1.command"))
        .contains("--policy=/etc/dcatalyst/policy/policy.yaml");
    assertThat(services.texts("agent-1.volumes"))
        .contains("./policies/agent-1:/etc/dcatalyst/policy:ro,z");
    assertThat(PolicyFile.read(out.resolve("policies/agent-1/policy.yaml")).minSites())
        .isEqualTo(3);
  }

  @Test
  void whatCannotWorkIsRefusedBeforeAnythingIsWritten() throws IOException {
    Path rules = Files.writeString(folder.resolve("rules.yaml"), "min_sites: 3\n");
    assertThat(Cli.run(HOSTS, rows, "--policy", rules, "--out", out).exits(2).err())
        .contains("--site-data");
    assertThat(Cli.run("deploy compose --policy", rules, "--out", out).exits(2).err())
        .contains("--site-data");
    assertThat(withSites(HOSTS, "--policy", rows).exits(2).err()).contains(rows.toString());
    assertThat(withSites(HOSTS, "--policy /dev/null").exits(2).err()).contains("read twice");
    assertThat(withSites(HOSTS, "--masked --min-agents 2").exits(2).err())
        .contains("never goes on without a site");
    assertThat(Cli.run("deploy kubernetes --masked --agents 2 --out", out).exits(2).err())
        .contains("three sites");
    assertThat(out).doesNotExist();
  }
}
