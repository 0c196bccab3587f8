package io.dcatalyst.launcher.deploy;

import com.google.common.net.HostAndPort;
import io.dcatalyst.agent.tls.Identity;
import io.dcatalyst.agent.tls.MutualTls;
import io.dcatalyst.launcher.cluster.Addresses;
import io.dcatalyst.launcher.tls.Authority;
import io.dcatalyst.launcher.tls.Credentials;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;

/** Puts TLS folders into a bundle, with certificates that are valid until one moment. */
public record Issuer(Authority authority, Instant until) {
  /** The launcher's comes last. Returns its certificate. */
  public String issueAll(
      Bundle bundle, List<HostAndPort> agents, Function<Identity, String> folder) {
    for (int id = 0; id < agents.size(); id++) {
      issue(bundle, agents, Identity.agent(id), folder.apply(Identity.agent(id)));
    }
    return issue(bundle, agents, Identity.LAUNCHER, folder.apply(Identity.LAUNCHER));
  }

  /** Returns the certificate. */
  public String issue(Bundle bundle, List<HostAndPort> agents, Identity identity, String folder) {
    List<String> hosts =
        identity.agentId().stream()
            .mapToObj(id -> agents.get(id))
            .filter(Addresses::listens)
            .map(HostAndPort::getHost)
            .toList();
    Credentials files = authority.issue(identity, hosts, until);
    bundle.addPlain(folder + "/" + MutualTls.AUTHORITY, files.authority());
    bundle.addPlain(folder + "/" + MutualTls.CERTIFICATE, files.certificate());
    bundle.addSecret(folder + "/" + MutualTls.KEY, files.key());
    return files.certificate();
  }
}
