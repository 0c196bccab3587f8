package io.dcatalyst.agent.tls;

import java.security.cert.X509Certificate;
import java.util.List;
import java.util.OptionalInt;
import javax.naming.InvalidNameException;
import javax.naming.ldap.LdapName;

/** A member of a cluster, by the common name in its certificate. */
public record Identity(String name) {
  public static final Identity LAUNCHER = new Identity("launcher");

  private static final String AGENT = "agent-";

  public static Identity agent(int id) {
    return new Identity(AGENT + id);
  }

  /** A subject with no common name, or with several, is nobody. */
  static Identity of(X509Certificate certificate) {
    try {
      List<String> names =
          new LdapName(certificate.getSubjectX500Principal().getName())
              .getRdns().stream()
                  .filter(part -> part.getType().equalsIgnoreCase("CN"))
                  .map(part -> part.getValue().toString())
                  .toList();
      return new Identity(names.size() == 1 ? names.get(0) : "");
    } catch (InvalidNameException e) {
      return new Identity("");
    }
  }

  public OptionalInt agentId() {
    return name.matches(AGENT + "(0|[1-9][0-9]{0,5})")
        ? OptionalInt.of(Integer.parseInt(name.substring(AGENT.length())))
        : OptionalInt.empty();
  }
}
