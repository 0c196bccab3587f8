package io.dcatalyst.launcher.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import io.dcatalyst.common.testing.Shared;
import io.dcatalyst.launcher.testing.Cli;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What {@code kubectl kustomize} renders. */
@Tag("slow")
class ManifestsTest {
  @TempDir Path folder;
  private Kubectl kubectl;

  @BeforeEach
  void findKubectl() throws IOException {
    kubectl = new Kubectl(folder);
  }

  @AfterEach
  void close() throws IOException {
    if (kubectl != null) {
      kubectl.close();
    }
  }

  private static List<Tree> ofKind(List<Tree> objects, String kind) {
    return objects.stream().filter(object -> object.text("kind").equals(kind)).toList();
  }

  private static void assertSound(List<Tree> objects) {
    objects.forEach(
        object ->
            object.assertPasses(
                "kubernetes/" + object.text("kind").toLowerCase(Locale.ROOT) + ".json"));
    assertThat(ofKind(objects, "StatefulSet")).hasSize(1);
    Tree agents = ofKind(objects, "StatefulSet").get(0);
    Map<String, String> labels = agents.map("spec.template.metadata.labels");
    Tree service = ofKind(objects, "Service").get(0);
    assertThat(service.map("spec"))
        .containsEntry("clusterIP", "None")
        .containsEntry("publishNotReadyAddresses", "true");
    assertThat(agents.map("spec"))
        .containsEntry("serviceName", service.text("metadata.name"))
        .containsEntry("podManagementPolicy", "Parallel");
    assertThat(labels)
        .isEqualTo(service.map("spec.selector"))
        .isEqualTo(agents.map("spec.selector.matchLabels"))
        .isEqualTo(ofKind(objects, "PodDisruptionBudget").get(0).map("spec.selector.matchLabels"));
    assertRestricted(agents.at("spec.template.spec"));
    ofKind(objects, "Job").forEach(job -> assertRestricted(job.at("spec.template.spec")));
  }

  /** The restricted Pod Security Standard, and limits. */
  private static void assertRestricted(Tree pod) {
    assertThat(pod.text("securityContext.runAsNonRoot")).isEqualTo("true");
    assertThat(pod.text("securityContext.seccompProfile.type")).isEqualTo("RuntimeDefault");
    List<Tree> containers = new ArrayList<>(pod.list("containers"));
    containers.addAll(pod.list("initContainers"));
    for (Tree container : containers) {
      assertThat(container.map("securityContext"))
          .containsEntry("allowPrivilegeEscalation", "false")
          .containsEntry("readOnlyRootFilesystem", "true");
      assertThat(container.texts("securityContext.capabilities.drop")).containsExactly("ALL");
      assertThat(container.has("resources.limits.memory")).isTrue();
    }
  }

  private List<Tree> generated(Object... options) throws IOException {
    List<Object> command =
        new ArrayList<>(List.of("deploy kubernetes --out", folder.resolve("out")));
    command.addAll(List.of(options));
    Cli.run(command.toArray()).exits(0);
    List<Tree> objects = kubectl.kustomize(folder.resolve("out"));
    objects.addAll(Tree.documents(Cli.read(folder.resolve("out/shell.yaml"))));
    return objects;
  }

  @ParameterizedTest
  @ValueSource(strings = {"base", "overlays/laptop", "overlays/production"})
  void theCheckedInManifestsAreSound(String example) throws IOException {
    assertSound(kubectl.kustomize(Shared.root().resolve("k8s").resolve(example)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--agents 1 --name no",
        "--insecure",
        "--keyless --image registry.example:5000/a/b:1"
      })
  void generatedOnesAreSound(String options) throws IOException {
    assertSound(generated(Cli.writeRows(folder.resolve("rows"), 10, 1, 1), options));
  }

  @Test
  void eachSitesPodGetsItsOwnPolicy() throws IOException {
    Path site = Cli.writeRows(folder.resolve("rows"), 10, 1, 1);
    List<Tree> objects =
        generated("--masked --site-data", site, "--site-data", site, "--site-data", site);
    assertSound(objects);
    Tree pod = ofKind(objects, "StatefulSet").get(0).at("spec.template.spec");
    assertThat(pod.list("containers").get(0).texts("args"))
        .contains("--policy=/etc/dcatalyst/policy/policy.yaml");
    Tree volume =
        pod.list("volumes").stream()
            .filter(each -> each.text("name").equals("policies"))
            .findFirst()
            .orElseThrow();
    Tree item = volume.list("configMap.items").get(2);
    assertThat(item.text("path")).isEqualTo("dcatalyst-agent-2/policy.yaml");
    assertThat(ofKind(objects, "ConfigMap"))
        .filteredOn(map -> map.text("metadata.name").equals(volume.text("configMap.name")))
        .singleElement()
        .satisfies(
            map ->
                assertThat(map.map("data").get(item.text("key")))
                    .contains("\nrequire_masked: true"));
  }

  @Test
  void theLauncherWaitsForTheSitesUploadsAndForADayOnly() throws IOException {
    Path site = Cli.writeRows(folder.resolve("rows"), 10, 1, 1);
    List<Tree> objects = generated("--site-data", site, "--site-data", site);
    assertSound(objects);
    Tree launcher = ofKind(objects, "Job").get(0);
    assertThat(launcher.list("spec.template.spec.initContainers").get(0).texts("command"))
        .startsWith("timeout", "1d");
    assertThat(launcher.list("spec.podFailurePolicy.rules"))
        .anyMatch(
            rule ->
                rule.has("onExitCodes")
                    && rule.text("action").equals("FailJob")
                    && rule.text("onExitCodes.containerName").equals("await-data"));
    assertThat(Cli.read(folder.resolve("out/upload.sh")))
        .containsSubsequence("finish pod/dcatalyst-agent-1", "finish job/dcatalyst-launcher");
  }

  @Test
  void thePoliciesAllowTheEdgesAndTheLauncherAndNothingElse() throws IOException {
    List<Tree> objects = generated("--agents 5 --topology ring");
    assertSound(objects);
    List<Map<String, String>> pods = new ArrayList<>();
    for (int id = 0; id < 5; id++) {
      Map<String, String> labels =
          new HashMap<>(ofKind(objects, "StatefulSet").get(0).map("spec.template.metadata.labels"));
      labels.put("statefulset.kubernetes.io/pod-name", "dcatalyst-agent-" + id);
      pods.add(labels);
    }
    pods.add(ofKind(objects, "Job").get(0).map("spec.template.metadata.labels"));
    pods.add(Map.of("app", "a stranger"));
    List<Tree> policies = ofKind(objects, "NetworkPolicy");
    for (int from = 0; from < pods.size(); from++) {
      for (int to = 0; to < 6; to++) {
        boolean wanted =
            to < 5 && (from == 5 || (from < 5 && List.of(1, 4).contains(Math.abs(from - to))));
        for (int port = 7400; port <= 7402; port++) {
          boolean open =
              allows(policies, "Egress", "to", pods.get(from), pods.get(to), port)
                  && allows(policies, "Ingress", "from", pods.get(to), pods.get(from), port);
          assertThat(open).as("from %d to %d:%d", from, to, port).isEqualTo(wanted && port == 7400);
        }
      }
      assertThat(allows(policies, "Egress", "to", pods.get(from), Map.of(), 53)).isTrue();
    }
  }

  /** A pod that no policy selects is open; otherwise one rule of one such policy has to match. */
  private static boolean allows(
      List<Tree> policies,
      String type,
      String side,
      Map<String, String> pod,
      Map<String, String> peer,
      int port) {
    List<Tree> selecting =
        policies.stream()
            .filter(p -> p.texts("spec.policyTypes").contains(type) && selects(p.at("spec"), pod))
            .toList();
    return selecting.isEmpty()
        || selecting.stream()
            .flatMap(policy -> policy.list("spec." + type.toLowerCase(Locale.ROOT)).stream())
            .filter(
                rule ->
                    rule.list("ports").isEmpty()
                        || rule.list("ports").stream()
                            .anyMatch(p -> p.text("port").equals("" + port)))
            .anyMatch(
                rule ->
                    rule.list(side).isEmpty()
                        || rule.list(side).stream().anyMatch(other -> selects(other, peer)));
  }

  private static boolean selects(Tree holder, Map<String, String> labels) {
    return labels.entrySet().containsAll(holder.map("podSelector.matchLabels").entrySet());
  }
}
