package io.dcatalyst.launcher.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import io.dcatalyst.common.io.AtomicFiles;
import io.dcatalyst.common.testing.Shared;
import io.dcatalyst.launcher.cluster.ClusterFile;
import io.dcatalyst.launcher.testing.Cli;
import io.dcatalyst.launcher.testing.Tool;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DeployTest {
  @TempDir Path folder;
  private Path data;
  private Path out;

  @BeforeEach
  void writeData() {
    data = Cli.writeRows(folder.resolve("-my $HOME's: rows.svm"), 20, 1, 1, 10);
    out = folder.resolve("my $out");
  }

  private static List<Path> filesIn(Path folder) throws IOException {
    try (Stream<Path> tree = Files.walk(folder)) {
      return tree.filter(Files::isRegularFile).toList();
    }
  }

  private Tree compose() {
    return Tree.documents(Cli.read(out.resolve("compose.yaml"))).get(0);
  }

  @ParameterizedTest
  @CsvSource({
    "docker, deploy compose --keyless --build .. --name dcatalyst-demo",
    "k8s/base, deploy kubernetes --keyless"
  })
  void theCheckedInExamplesAreCurrentAndHoldNoKey(String example, String command)
      throws IOException {
    Cli.run(command, "--out", out).exits(0);
    for (Path file : filesIn(out)) {
      assertThat(Shared.root().resolve(example).resolve(out.relativize(file)))
          .as("run: ./dcatalyst %s --out %s", command, example)
          .hasSameTextualContentAs(file);
      assertThat(Cli.read(file)).doesNotContain("PRIVATE KEY", "--insecure");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"compose", "kubernetes", "hosts --hosts a.example,b.example,c.example"})
  void everyDeploymentHasFreshKeysThatOnlyTheirOwnerReads(String target) throws IOException {
    Cli printed = Cli.run("deploy", target, data, "--agents 3 --out", out).exits(0);
    List<Path> keys =
        filesIn(out).stream().filter(file -> Cli.read(file).contains("PRIVATE KEY")).toList();
    assertThat(keys).hasSize(4);
    for (Path key : keys) {
      assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(key)))
          .isEqualTo("rw-------");
    }
    assertThat(printed.out()).contains("mutual TLS", "my $out").doesNotContain("PRIVATE");
    String before = Cli.read(out.resolve("certs/launcher/ca.crt"));
    Cli.run("deploy", target, data, "--agents 3 --out", out).exits(0);
    assertThat(Cli.read(out.resolve("certs/launcher/ca.crt"))).isNotEqualTo(before);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"--agents 1", "--keyless --build ..", "--insecure --build $x --memory 1.5g"})
  @Tag("slow")
  void composeFilesPassTheSchema(String options) {
    Cli.run("deploy compose", data, options, "--out", out).exits(0);
    compose().assertPasses("compose-spec.json");
    assertThat(
            new Tree(Map.of("services", Map.of("a", Map.of("imgae", "x"))))
                .violations("compose-spec.json"))
        .isNotEmpty();
  }

  @Test
  void theLauncherGetsTheOptionsOfTrainAndCopiesOfItsFiles() {
    Cli.run(
            "deploy compose",
            data,
            "--agents 3 --topology path --l1 1e-3 --intercept --algorithm dcatalyst-sonata-l --set delta=1 --set L=2 --test",
            data,
            "--out",
            out)
        .exits(0);
    assertThat(compose().map("services"))
        .containsOnlyKeys("agent-0", "agent-1", "agent-2", "launcher");
    assertThat(compose().texts("services.launcher.command"))
        .containsExactly(
            "train",
            "data/_my__HOME_s__rows.svm",
            "--test=data/+test/_my__HOME_s__rows.svm",
            "--cluster=cluster.yaml",
            "--attach",
            "--out=out",
            "--l1=1e-3",
            "--intercept",
            "--algorithm=dcatalyst-sonata-l",
            "--set=delta=1",
            "--set=L=2");
    assertThat(out.resolve("data/_my__HOME_s__rows.svm")).hasSameBinaryContentAs(data);
    assertThat(ClusterFile.read(out.resolve("cluster.yaml")).edges())
        .containsExactly(new int[] {0, 1}, new int[] {1, 2});
    assertThat(Templates.quote("$(A) \"${B}\"")).isEqualTo("\"$$(A) \\\"$${B}\\\"\"");
  }

  @Test
  void aModelToStartFromTravelsWithItsDescription() {
    Cli.run("train", data, "--runtime threads --out", folder).exits(0);
    Cli.run("deploy compose", data, "--init", folder, "--out", out).exits(0);
    assertThat(compose().texts("services.launcher.command"))
        .contains("--init=data/+init/model.txt");
    assertThat(out.resolve("data/+init/model.json"))
        .hasSameBinaryContentAs(folder.resolve("model.json"));
  }

  @Test
  void theMemoryLimitGrowsWithTheModel() {
    AtomicFiles.writeString(data, "1 1:1\n-1 10000000:1\n");
    Cli.run("deploy compose", data, "--out", out).exits(0);
    assertThat(compose().text("services.agent-0.mem_limit")).isEqualTo("9216m");
  }

  @Test
  void eachHostGetsItsCommandAsAScriptThatWorksFromAnyFolder() {
    Cli printed =
        Cli.run(
                "deploy hosts --hosts Site-A.example,127.0.0.1:7500,[2001:db8::1]:9 --site-data",
                data,
                "--site-data b --site-data c --l2 1 --out",
                out)
            .exits(0);
    assertThat(printed.out())
        .contains(
            "--listen 0.0.0.0:7400",
            "--listen 127.0.0.1:7500",
            "--listen '[::]:9'",
            "cluster.yaml' --l2=1");
    Path home = out.resolve("agent-0");
    assertThat(
            new Tool(folder, Map.of("DCATALYST", "echo"))
                .output("sh", home.resolve("run.sh"), "--threads 1"))
        .isEqualTo(
            "agent --listen 0.0.0.0:7400 --data %s --state %s/state --tls %s/certs --threads 1\n",
            data, home, home);

    Path again = folder.resolve("again");
    Cli.run("deploy hosts --cluster", out.resolve("cluster.yaml"), "--out", again).exits(0);
    assertThat(again.resolve("cluster.yaml")).hasSameTextualContentAs(out.resolve("cluster.yaml"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          compose missing.svm                        | no such file
          compose --loss hinge                       | --loss
          compose --topology erdos-renyi:7           | probability
          compose --memory 4                         | --memory 4
          compose --site-data a --agents 2           | once for each of the 2 agents
          compose --insecure --keyless               | exclude each other
          compose --authority nowhere                | ca.crt: No such file
          kubernetes --name My_Job                   | --name My_Job
          kubernetes --image a;b                     | --image a;b
          kubernetes --agents 525 --topology ring    | a Secret of 1 MiB
          hosts                                      | --hosts
          hosts --hosts a:1,a:1                      | both at a:1
          hosts --hosts a,b --agents 3               | --agents 3: 2 are listed
          """)
  void badInputIsNamedAndNothingIsWritten(String command, String message) {
    assertThat(Cli.run("deploy", command, "--out", out).exits(2).err()).contains(message);
    assertThat(out).doesNotExist();
  }

  @Test
  void badRowsAndAUsersOwnFilesStopIt() throws IOException {
    AtomicFiles.writeString(out.resolve("compose.yaml"), "services: {}\n");
    assertThat(Cli.run("deploy compose --out", out).exits(2).err())
        .contains("compose.yaml is in the way");
    AtomicFiles.writeString(data, "1 1:1\n-1 1:NaN\n");
    assertThat(Cli.run("deploy kubernetes", data, "--out", out).exits(2).err()).contains("line 2");
    assertThat(filesIn(out))
        .singleElement()
        .satisfies(file -> assertThat(file).hasContent("services: {}"));
  }
}
