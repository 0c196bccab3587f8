package io.dcatalyst.launcher.deploy;

import static io.dcatalyst.agent.testing.Eventually.await;
import static org.assertj.core.api.Assertions.assertThat;

import io.dcatalyst.common.io.AtomicFiles;
import io.dcatalyst.common.testing.Shared;
import io.dcatalyst.launcher.testing.Certified;
import io.dcatalyst.launcher.testing.Cli;
import io.dcatalyst.launcher.testing.Tool;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.health.v1.HealthCheckRequest;
import io.grpc.health.v1.HealthCheckResponse.ServingStatus;
import io.grpc.health.v1.HealthGrpc;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The Kubernetes manifests and their scripts, with Docker in the place of a cluster. */
@Tag("docker")
@Timeout(400)
@Tag("slow")
class PodSpecsIT {
  /** The calls of the scripts, each passed on to Docker or to a kubectl that needs no server. */
  private static final String KUBECTL_ON_DOCKER =
      """
      verb=$1; shift
      case $verb in
        logs) exec docker logs "$PREFIX-${1#*/}-$3" ;;
        exec) [ "$1" = -i ] && shift; name=$PREFIX-${1#*/}-$3; shift 4; exec docker exec -i "$name" "$@" ;;
        get) printf dcatalyst:latest ;;
        set) exec kubectl set "$@" ;;
        apply) cat >applying && mv applying applied.yaml ;;
        delete) docker rm --force "$PREFIX-$2-shell" ;;
        *) exit 1 ;;
      esac
      """;

  @TempDir Path folder;
  private Kubectl kubectl;
  private Pods pods;
  private Tool scripts;

  @BeforeAll
  static void buildImage() {
    Docker.requireImage();
  }

  @AfterEach
  void deletePods() throws IOException {
    if (pods != null) {
      pods.close();
      kubectl.close();
    }
  }

  /** Returns the agents' containers once the launcher has succeeded. */
  private List<String> apply(Path manifests) throws IOException {
    kubectl = new Kubectl(folder);
    pods = new Pods(Files.createDirectory(folder.resolve("volumes")), kubectl.kustomize(manifests));
    AtomicFiles.writeString(folder.resolve("kubectl.sh"), KUBECTL_ON_DOCKER);
    Map<String, String> environment = new HashMap<>(kubectl.environment());
    environment.putAll(
        Map.of("PREFIX", pods.prefix, "KUBECTL", "sh " + folder.resolve("kubectl.sh")));
    scripts = new Tool(folder, environment);

    CompletableFuture<String> launcher = pods.startJob(pods.find("Job", "dcatalyst-launcher"));
    CompletableFuture<List<String>> agents = pods.startStatefulSet("dcatalyst-agent");
    if (Files.exists(manifests.resolve("upload.sh"))) {
      assertThat(scripts.output("sh", manifests.resolve("upload.sh"))).contains("->");
    }
    List<String> started = agents.join();
    Pods.awaitSuccess(launcher.join());
    return started;
  }

  @Test
  void theCheckedInBaseMakesItsOwnKeysAndRunsTheDemo() throws IOException {
    List<String> agents = apply(Shared.root().resolve("k8s/base"));
    assertThat(Docker.CLI.run("docker logs", agents.get(3)).err())
        .contains("agent=3 uses mutual TLS");
    assertThat(Cli.json(pods.claim("dcatalyst-work").resolve("out/result.json")))
        .containsEntry("status", "converged");

    String port = Docker.CLI.output("docker port", agents.get(0), "7401").strip();
    ManagedChannel probe =
        Grpc.newChannelBuilder(port, InsecureChannelCredentials.create()).build();
    assertThat(
            HealthGrpc.newBlockingStub(probe)
                .check(HealthCheckRequest.getDefaultInstance())
                .getStatus())
        .isEqualTo(ServingStatus.SERVING);
    probe.shutdownNow();
  }

  @Test
  void generatedManifestsTakeLargeDataInAndGiveLargeResultsOut() throws IOException {
    Path manifests = folder.resolve("my $manifests");
    assertThat(Files.size(Shared.dataSet("a9a"))).isGreaterThan(2 << 20);
    Cli.run("deploy kubernetes", Shared.dataSet("a9a"), "--topology ring --out", manifests)
        .exits(0);
    List<String> agents = apply(manifests);
    assertThat(Docker.CLI.output("docker exec", agents.get(1), "ls /etc/dcatalyst/tls").lines())
        .containsExactly("ca.crt", "tls.crt", "tls.key");
    assertThat(scripts.output("sh", manifests.resolve("upload.sh")))
        .as("a second upload")
        .isEmpty();

    Path work = pods.claim("dcatalyst-work");
    Docker.asRoot(work, "head -c 20000000 /dev/urandom >out/large");
    CompletableFuture<String> download =
        CompletableFuture.supplyAsync(() -> scripts.output("sh", manifests.resolve("download.sh")));
    await(
        "the shell is applied",
        () -> download.isDone() || Files.exists(folder.resolve("applied.yaml")));
    assertThat(download).isNotDone();
    Tree shell = Tree.documents(Cli.read(folder.resolve("applied.yaml"))).get(0);
    assertThat(shell.list("spec.template.spec.containers").get(0).text("image"))
        .isEqualTo("dcatalyst:latest");
    pods.startJob(shell).join();
    download.join();
    assertThat(Docker.CLI.output("docker ps"))
        .doesNotContain(pods.prefix + "-dcatalyst-shell-shell");
    Certified.assertOptimal(folder.resolve("out"), "a9a");
    for (String name : List.of("model.txt", "large")) {
      assertThat(folder.resolve("out").resolve(name))
          .hasSameBinaryContentAs(work.resolve("out").resolve(name));
    }
  }

  @Test
  void eachAgentMayGetItsOwnFile() throws IOException {
    List<Path> sites = List.of(folder.resolve("a"), folder.resolve("b"));
    Certified.splitUnevenly(sites);
    Cli.run(
            "deploy kubernetes --site-data",
            sites.get(0),
            "--site-data",
            sites.get(1),
            "--out",
            folder.resolve("manifests"))
        .exits(0);
    apply(folder.resolve("manifests"));
    Certified.assertOptimal(pods.claim("dcatalyst-work").resolve("out"), "heart_scale");
  }
}
