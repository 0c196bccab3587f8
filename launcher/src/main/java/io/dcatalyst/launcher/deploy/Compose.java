package io.dcatalyst.launcher.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import com.google.common.net.HostAndPort;
import io.dcatalyst.agent.tls.Identity;
import io.dcatalyst.common.io.ShellWords;
import io.dcatalyst.launcher.cluster.Addresses;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A Compose project: a service for each agent, and a launcher that runs once.
 *
 * @param build the checkout from which Compose builds the image, as seen from the folder
 * @param name of the project; by default it is made from the folder's whole path
 */
public record Compose(Containers containers, @Nullable String build, @Nullable String name)
    implements Target {
  public Compose {
    if (name != null) {
      Containers.checkName(name);
    }
  }

  @Override
  public List<String> describe(DeploymentSpec deployment, Bundle bundle, Path out) {
    Workload.Packed packed = deployment.workload().pack();
    List<HostAndPort> addresses =
        IntStream.range(0, deployment.size())
            .mapToObj(id -> HostAndPort.fromParts(Identity.agent(id).name(), Addresses.USUAL_PORT))
            .toList();
    bundle.add("cluster.yaml", deployment.clusterFile(addresses, "certs/launcher"));
    String certificate = Folders.addCertificates(deployment, bundle, addresses);
    Folders.addInputs(deployment, packed, bundle);

    Map<String, Object> values = deployment.modes();
    ContainerUser user = deployment.isKeyless() ? ContainerUser.OF_IMAGE : ContainerUser.current();

    if (!deployment.isKeyless()) {
      // Docker would make a missing out/ as root.
      bundle.addPlain("out/.gitignore", "*\n");
    }
    bundle.giveFoldersTo(user);
    values.put("user", "\"${DCATALYST_USER:-" + user.ids() + "}\"");
    values.put("imageUid", Containers.UID);
    values.put("imageUser", ContainerUser.OF_IMAGE.ids());
    values.put("image", Templates.quote(containers.image()));
    values.put("build", build == null ? false : Templates.quote(build));
    values.put("memoryMib", containers.memoryMib());
    // Compose replaces a running container whose label has changed, so it reads new keys and data.
    values.put(
        "stamp",
        packed.stamp(
            certificate
                + (deployment.containersHavePolicies() ? deployment.policies().text() : "")));
    values.put("hasInputs", !packed.inputs().isEmpty());
    values.put("policies", deployment.containersHavePolicies());
    values.put("ownData", !packed.sites().isEmpty());
    values.put("launcherCommand", Templates.list(packed.command("cluster.yaml", "data"), 6));
    values.put(
        "agents",
        IntStream.range(0, deployment.size())
            .mapToObj(id -> agent(deployment, packed, id))
            .toList());
    bundle.add("compose.yaml", Templates.fill("compose.yaml", values));
    addProjectName(bundle, out);
    List<String> steps = Folders.addPolicies(deployment, bundle, out);
    Collections.addAll(
        steps,
        ShellWords.join(List.of("cd", out.toString())),
        "docker compose up --exit-code-from launcher    # writes out/model.txt",
        "docker compose down --volumes");
    return steps;
  }

  /**
   * Compose would go by the folder's last name alone, and so mix the containers and volumes of two
   * folders. The name is in {@code .env} since Compose 1 refuses {@code name:} in the file.
   */
  private void addProjectName(Bundle bundle, Path out) {
    // A project that has run under Compose's own name keeps it, and so its volumes.
    boolean named =
        Files.exists(out.resolve("compose.yaml")) && !Bundle.isMarked(out.resolve(".env"));
    if (name != null || !named) {
      String path = out.toAbsolutePath().normalize().toString();
      String tag = Hashing.sha256().hashString(path, UTF_8).toString().substring(0, 10);
      bundle.add(
          ".env", "COMPOSE_PROJECT_NAME=" + (name != null ? name : "dcatalyst-" + tag) + "\n");
    }
  }

  private static Map<String, Object> agent(
      DeploymentSpec deployment, Workload.Packed packed, int id) {
    List<String> command = new ArrayList<>(Containers.agentCommand(deployment, packed));
    if (!packed.sites().isEmpty()) {
      command.add("--data=/data/" + packed.sites().get(id).name());
      command.addAll(packed.siteOptions());
    }
    return Map.of(
        "identity", Identity.agent(id).name(),
        "isFirst", id == 0,
        "command", Templates.list(command, 6));
  }
}
