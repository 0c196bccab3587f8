package io.dcatalyst.launcher.cli;

import com.google.common.net.HostAndPort;
import io.dcatalyst.agent.tls.Identity;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.io.TextInput;
import io.dcatalyst.launcher.cluster.Addresses;
import io.dcatalyst.launcher.cluster.ClusterFile;
import io.dcatalyst.launcher.deploy.Bundle;
import io.dcatalyst.launcher.deploy.Issuer;
import io.dcatalyst.launcher.tls.Authority;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code dcatalyst certificates}. */
@Command(
    name = "certificates",
    description =
        "Write or renew the TLS folders for the agents and the launcher of a cluster file.",
    mixinStandardHelpOptions = true,
    sortOptions = false,
    footerHeading = "%nExamples:%n",
    footer = {
      "  dcatalyst certificates --cluster cluster.yaml --out certs",
      "  dcatalyst certificates --cluster cluster.yaml --authority my-ca --for agent-2 --out renewed"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class CertificatesCommand implements Callable<Integer> {
  private static final int SHORTEST_SECRET = 32;

  @Spec private CommandSpec spec;

  @Option(
      names = "--cluster",
      order = 1,
      required = true,
      paramLabel = "FILE",
      description = "Lists the agents.")
  private Path cluster;

  @Option(
      names = "--out",
      order = 2,
      required = true,
      paramLabel = "DIR",
      description = "Gets a folder for each member.")
  private Path out;

  @Option(
      names = "--for",
      order = 3,
      paramLabel = "NAME",
      description =
          "Write one member's files, straight into --out: launcher, agent-N, or an agent's host.")
  private @Nullable String member;

  @Option(
      names = "--authority-secret",
      order = 10,
      paramLabel = "FILE",
      description = "Derive the authority from the random text in this file.")
  private @Nullable Path secret;

  @Mixin private AuthorityOptions authority;

  @Override
  public Integer call() {
    List<HostAndPort> agents = ClusterFile.read(cluster).agents();
    if (secret != null && authority.hasAuthority()) {
      throw new InputException("--authority and --authority-secret exclude each other");
    }
    if (member != null && secret == null && !authority.hasAuthority()) {
      throw new InputException(
          "--for needs the others' authority: give --authority or --authority-secret");
    }
    Issuer issuer =
        authority.issuer(
            () -> secret == null ? Authority.fresh() : derived(secret),
            spec.commandLine().getErr());
    Bundle bundle = new Bundle();
    if (member == null) {
      issuer.issueAll(bundle, agents, Identity::name);
    } else {
      issuer.issue(bundle, agents, identity(member, agents), ".");
    }
    bundle.write(out);
    spec.commandLine()
        .getOut()
        .println(
            "Wrote " + out + ", valid until " + issuer.until().toString().substring(0, 10) + ".");
    return ExitCode.OK;
  }

  private static Authority derived(Path file) {
    String text = TextInput.readString(file, 1 << 20).strip();
    if (text.length() < SHORTEST_SECRET) {
      throw new InputException(
          file + " is too short for a secret: it needs " + SHORTEST_SECRET + " random characters");
    }
    return Authority.derived(text);
  }

  private Identity identity(String name, List<HostAndPort> agents) {
    for (int id = 0; id < agents.size(); id++) {
      if (name.equals(Identity.agent(id).name())) {
        return Identity.agent(id);
      }
    }
    if (name.equals(Identity.LAUNCHER.name())) {
      return Identity.LAUNCHER;
    }
    List<HostAndPort> there =
        Addresses.listening(agents).stream()
            .filter(agent -> (agent.getHost() + ".").startsWith(name + "."))
            .toList();
    if (there.size() != 1) {
      throw new InputException(
          "--for " + name + ": expected launcher, or the name or host of one agent of " + cluster);
    }
    return Identity.agent(agents.indexOf(there.get(0)));
  }
}
