package io.dcatalyst.launcher.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.dcatalyst.common.io.AtomicFiles;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Starts rendered pod specs as Docker containers, as a kubelet would: init containers in order,
 * command, arguments, environment, mounts, user, read-only root, memory limit and DNS names.
 */
final class Pods implements AutoCloseable {
  /** A container is called PREFIX-POD-CONTAINER, and a Job's pod is called as the Job is. */
  final String prefix = Docker.uniqueName();

  private final Path folder;
  private final List<Tree> objects;
  private final ExecutorService kubelets = Executors.newCachedThreadPool();
  private final String token = UUID.randomUUID() + "." + UUID.randomUUID();

  Pods(Path folder, List<Tree> objects) {
    this.folder = folder;
    this.objects = objects;
    Docker.CLI.output("docker network create", prefix);
  }

  /** Completes with the containers' names when all have been started. */
  CompletableFuture<List<String>> startStatefulSet(String name) {
    Tree set = find("StatefulSet", name);
    String service = find("Service", set.text("spec.serviceName")).text("metadata.name");
    List<CompletableFuture<String>> pods = new ArrayList<>();
    for (int id = 0; id < Integer.parseInt(set.text("spec.replicas")); id++) {
      String pod = name + "-" + id;
      pods.add(start(set, pod, List.of("--network-alias", pod + "." + service)));
    }
    return CompletableFuture.supplyAsync(
        () -> pods.stream().map(CompletableFuture::join).toList(), kubelets);
  }

  CompletableFuture<String> startJob(Tree job) {
    return start(job, job.text("metadata.name"), List.of());
  }

  Tree find(String kind, String name) {
    return objects.stream()
        .filter(
            object -> object.text("kind").equals(kind) && object.text("metadata.name").equals(name))
        .findFirst()
        .orElseThrow(() -> new AssertionError("there is no " + kind + " " + name));
  }

  Path claim(String name) {
    return folder
        .resolve("claims")
        .resolve(find("PersistentVolumeClaim", name).text("metadata.name"));
  }

  static void awaitSuccess(String container) {
    String code = Docker.CLI.output("docker wait", container).strip();
    assertThat(code)
        .as(() -> container + ": " + Docker.CLI.run("docker logs", container))
        .isEqualTo("0");
  }

  private CompletableFuture<String> start(Tree owner, String pod, List<String> dns) {
    Tree spec = owner.at("spec.template.spec");
    Map<String, Path> volumes = volumes(owner, pod);
    return CompletableFuture.supplyAsync(
        () -> {
          for (Tree init : spec.list("initContainers")) {
            awaitSuccess(run(spec, init, pod, volumes, List.of()));
          }
          assertThat(spec.list("containers")).hasSize(1);
          return run(spec, spec.list("containers").get(0), pod, volumes, dns);
        },
        kubelets);
  }

  /** They belong to root and to the pod's fsGroup. */
  private Map<String, Path> volumes(Tree owner, String pod) {
    Tree spec = owner.at("spec.template.spec");
    String group = spec.text("securityContext.fsGroup");
    Map<String, Path> volumes = new HashMap<>();
    List<Tree> declared = new ArrayList<>(spec.list("volumes"));
    owner.list("spec.volumeClaimTemplates").forEach(claim -> declared.add(claim.at("metadata")));
    StringBuilder script = new StringBuilder();
    for (Tree volume : declared) {
      Path path =
          volume.has("persistentVolumeClaim")
              ? claim(volume.text("persistentVolumeClaim.claimName"))
              : folder.resolve(pod).resolve(volume.text("name"));
      volumes.put(volume.text("name"), path);
      Map<String, String> files = files(volume);
      files.forEach((name, text) -> AtomicFiles.writeString(path.resolve(name), text));
      path.toFile().mkdirs();
      int mode =
          volume.has("secret.defaultMode")
              ? Integer.parseInt(volume.text("secret.defaultMode"))
              : 0644;
      String modes =
          files.isEmpty()
              ? "chmod 2775 %1$s"
              : "chmod -R 755 %1$s; find %1$s -type f -exec chmod %3$o {} +";
      script.append(
          ("chown -R 0:%2$s %1$s; " + modes + "\n")
              .formatted(folder.relativize(path), group, mode));
    }
    Docker.asRoot(folder, script.toString());
    return volumes;
  }

  private Map<String, String> files(Tree volume) {
    if (volume.has("configMap")) {
      return find("ConfigMap", volume.text("configMap.name")).map("data");
    }
    if (!volume.has("secret")) {
      return Map.of();
    }
    Tree secret = find("Secret", volume.text("secret.secretName"));
    Map<String, String> data = secret.map("data");
    data.replaceAll((key, text) -> new String(Base64.getMimeDecoder().decode(text), UTF_8));
    if (secret.text("type").equals("kubernetes.io/service-account-token")) {
      find(
          "ServiceAccount",
          secret.map("metadata.annotations").get("kubernetes.io/service-account.name"));
      data.put("token", token);
    }
    Map<String, String> chosen = new HashMap<>();
    volume
        .list("secret.items")
        .forEach(item -> chosen.put(item.text("path"), data.get(item.text("key"))));
    return chosen.isEmpty() ? data : chosen;
  }

  private String run(
      Tree spec, Tree container, String pod, Map<String, Path> volumes, List<String> dns) {
    String name = prefix + "-" + pod + "-" + container.text("name");
    List<String> command =
        new ArrayList<>(List.of("docker", "run", "--detach", "--no-healthcheck", "--name=" + name));
    command.addAll(List.of("--label=" + prefix, "--network=" + prefix, "--hostname=" + pod));
    command.addAll(dns);
    command.addAll(restrictions(spec, container));
    Map<String, String> environment = new HashMap<>();
    for (Tree variable : container.list("env")) {
      assertThat(variable.text("valueFrom.fieldRef.fieldPath")).isEqualTo("metadata.name");
      environment.put(variable.text("name"), pod);
      command.add("--env=" + variable.text("name") + "=" + pod);
    }
    for (Tree mount : container.list("volumeMounts")) {
      Path source =
          volumes.get(mount.text("name")).resolve(expand(mount.text("subPathExpr"), environment));
      command.add(
          "--mount=type=bind,src="
              + source
              + ",dst="
              + mount.text("mountPath")
              + (mount.has("readOnly") ? ",readonly" : ""));
    }
    if (container.has("workingDir")) {
      command.add("--workdir=" + container.text("workingDir"));
    }
    if (container.has("livenessProbe")) {
      command.add("--publish=127.0.0.1::" + container.text("livenessProbe.grpc.port"));
    }
    List<String> words = new ArrayList<>(container.texts("command"));
    if (!words.isEmpty()) {
      command.add("--entrypoint=" + words.remove(0));
    }
    words.addAll(container.texts("args"));
    command.add(container.text("image"));
    words.forEach(word -> command.add(expand(word, environment)));
    Docker.CLI.output(command);
    return name;
  }

  private static List<String> restrictions(Tree spec, Tree container) {
    Tree security = container.at("securityContext");
    return List.of(
        "--user="
            + spec.text("securityContext.runAsUser")
            + ":"
            + spec.text("securityContext.runAsGroup"),
        "--group-add=" + spec.text("securityContext.fsGroup"),
        "--read-only=" + security.text("readOnlyRootFilesystem"),
        "--cap-drop=" + security.texts("capabilities.drop").get(0),
        "--security-opt=no-new-privileges:"
            + security.text("allowPrivilegeEscalation").equals("false"),
        "--memory=" + container.text("resources.limits.memory").replace("i", ""));
  }

  /** {@code $(NAME)} is a variable if there is one of that name, and {@code $$} is a dollar. */
  private static String expand(String text, Map<String, String> environment) {
    return Pattern.compile("\\$\\$|\\$\\((\\w+)\\)")
        .matcher(text)
        .replaceAll(
            m ->
                Matcher.quoteReplacement(
                    m.group(1) == null ? "$" : environment.getOrDefault(m.group(1), m.group())));
  }

  @Override
  public void close() {
    kubelets.shutdownNow();
    Docker.CLI
        .output("docker ps --all --quiet --filter label=" + prefix)
        .lines()
        .forEach(id -> Docker.CLI.run("docker rm --force", id));
    Docker.CLI.run("docker network rm", prefix);
    Docker.unlock(folder);
  }
}
