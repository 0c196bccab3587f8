package io.dcatalyst.launcher.deploy;

import com.google.common.net.HostAndPort;
import io.dcatalyst.agent.tls.Identity;
import io.dcatalyst.common.io.ShellWords;
import io.dcatalyst.launcher.cluster.Addresses;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A Compose project: a service for each agent, and a launcher that runs once.
 *
 * @param build the checkout from which Compose builds the image, as seen from the folder
 */
public record Compose(Containers containers, @Nullable String build) implements Target {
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
    values.put("stamp", packed.stamp(certificate));
    values.put("hasInputs", !packed.inputs().isEmpty());
    values.put("ownData", !packed.sites().isEmpty());
    values.put("launcherCommand", Templates.list(packed.command("cluster.yaml", "data"), 6));
    values.put(
        "agents",
        IntStream.range(0, deployment.size())
            .mapToObj(id -> agent(deployment, packed, id))
            .toList());
    bundle.add("compose.yaml", Templates.fill("compose.yaml", values));
    return List.of(
        ShellWords.join(List.of("cd", out.toString())),
        "docker compose up --exit-code-from launcher    # writes out/model.txt",
        "docker compose down --volumes");
  }

  private static Map<String, Object> agent(
      DeploymentSpec deployment, Workload.Packed packed, int id) {
    List<String> command = new ArrayList<>(Containers.agentCommand(deployment));
    if (!packed.sites().isEmpty()) {
      command.add("--data=/data/" + packed.sites().get(id).name());
    }
    return Map.of(
        "identity", Identity.agent(id).name(),
        "isFirst", id == 0,
        "command", Templates.list(command, 6));
  }
}
