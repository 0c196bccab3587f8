package io.dcatalyst.launcher.deploy;

import com.google.common.base.Joiner;
import com.google.common.net.HostAndPort;
import com.google.common.net.InetAddresses;
import io.dcatalyst.agent.tls.Identity;
import io.dcatalyst.common.io.ShellWords;
import io.dcatalyst.launcher.cluster.Addresses;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A folder for each machine, to be started by hand. Data is named, and never copied. */
public record Hosts(List<HostAndPort> addresses) implements Target {
  private static final String LAUNCHER_TLS = "certs/launcher";

  @Override
  public List<String> describe(DeploymentSpec deployment, Bundle bundle, Path out) {
    bundle.add("cluster.yaml", deployment.clusterFile(addresses, LAUNCHER_TLS));
    Issuer issuer = deployment.issuer();
    if (issuer != null) {
      issuer.issueAll(
          bundle,
          addresses,
          who -> who.equals(Identity.LAUNCHER) ? LAUNCHER_TLS : who.name() + "/certs");
      bundle.add(".gitignore", "certs/\nstate/\n");
    }
    List<String> steps = new ArrayList<>();
    for (int id = 0; id < addresses.size(); id++) {
      steps.addAll(addAgent(deployment, bundle, out, id));
    }
    Workload workload = deployment.workload();
    boolean unsaid = workload.data() == null && workload.sites().isEmpty();
    steps.add(
        "# Here" + (unsaid ? ", once each agent has its --data FILE; or name a DATA file:" : ":"));
    List<String> train = new ArrayList<>(List.of("dcatalyst", workload.command()));
    if (workload.data() != null) {
      train.add(workload.data().location());
      train.addAll(workload.data().options());
    }
    train.addAll(List.of("--cluster", out.resolve("cluster.yaml").toString()));
    workload.files().forEach((option, file) -> train.add(option + "=" + file));
    train.addAll(workload.options());
    steps.add(ShellWords.join(train));
    return steps;
  }

  private List<String> addAgent(DeploymentSpec deployment, Bundle bundle, Path out, int id) {
    String identity = Identity.agent(id).name();
    List<String> options = new ArrayList<>(reach(id, deployment.insecure()));
    boolean listens = Addresses.listens(addresses.get(id));
    if (!deployment.workload().sites().isEmpty()) {
      NamedData site = deployment.workload().sites().get(id);
      options.addAll(List.of("--data", site.location()));
      options.addAll(site.options());
    }
    if (deployment.insecure()) {
      options.add("--insecure");
    }
    Map<String, Object> values = deployment.modes();
    values.put("identity", identity);
    values.put("address", addresses.get(id).toString());
    values.put("options", ShellWords.join(options));
    values.put("policy", deployment.policies().inForce());
    List<String> steps = new ArrayList<>();
    if (deployment.workload().data() == null) {
      steps.addAll(deployment.policies().add(bundle, out, identity + "/policy.yaml"));
    }
    bundle.add(identity + "/run.sh", Templates.fill("run.sh", values));

    Path folder = out.resolve(identity);
    List<String> command = new ArrayList<>(List.of("dcatalyst", "agent"));
    command.addAll(options);
    command.addAll(List.of("--state", folder.resolve("state").toString()));
    if (!deployment.insecure()) {
      command.addAll(List.of("--tls", folder.resolve("certs").toString()));
    }
    if (deployment.policies().inForce()) {
      command.addAll(List.of("--policy", folder.resolve("policy.yaml").toString()));
    }
    steps.add(
        "# On "
            + (listens ? addresses.get(id).getHost() : "a machine that dials out")
            + ", with a copy of the folder "
            + identity
            + " (or: sh "
            + identity
            + "/run.sh):");
    steps.add(ShellWords.join(command));
    return steps;
  }

  private List<String> reach(int id, boolean insecure) {
    if (Addresses.listens(addresses.get(id))) {
      return List.of("--listen", listenAddress(addresses.get(id)));
    }
    String relays = Joiner.on(',').join(Addresses.listening(addresses));
    return insecure
        ? List.of("--dial", relays, "--id", Integer.toString(id))
        : List.of("--dial", relays);
  }

  /** The address that others dial may be a router's, so an agent listens on all of its own. */
  private static String listenAddress(HostAndPort address) {
    String host = address.getHost();
    boolean loopback =
        InetAddresses.isInetAddress(host)
            ? InetAddresses.forString(host).isLoopbackAddress()
            : host.equals("localhost");
    String all = host.contains(":") ? "::" : "0.0.0.0";
    return HostAndPort.fromParts(loopback ? host : all, address.getPort()).toString();
  }
}
